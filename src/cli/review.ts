import readline from 'node:readline'
import { type CapturePlan, narrowed } from '../capture/plan.js'
import { printableLine } from '../common/printable.js'
import { groupChanges } from '../report/changes/groups.js'
import type { Offer } from './accept.js'

/** Asks about each group of changes. A test is captured only if all of its changes are accepted. */
export async function review({ tests, plan, results }: Offer, signal: AbortSignal): Promise<CapturePlan> {
  const { screen, shown } = results
  const offered = new Set(plan.accepted.map(({ test }) => test))
  const groups = groupChanges({ tests: tests.filter((test) => offered.has(test.path)) })
  const input = readline.createInterface({ input: process.stdin, terminal: false, signal })
  const lines = input[Symbol.asyncIterator]()
  const declined = new Set<string>()
  let hasQuit = signal.aborted

  const decide = async (tests: string[], show: () => void): Promise<void> => {
    if (tests.every((test) => declined.has(test))) return
    if (!hasQuit) show()
    let answer = hasQuit ? 'q' : ''
    while (!/^(y|yes|n|no|q|quit)$/.test(answer)) {
      screen.print(screen.colours.bold('\nAccept? [y]es, [n]o, [q]uit and keep the answers so far: '), '')
      const line = await lines.next()
      answer = line.done ? 'q' : line.value.trim().toLowerCase()
    }
    hasQuit = answer.startsWith('q')
    if (!answer.startsWith('y')) for (const test of tests) declined.add(test)
  }
  for (const group of groups) await decide(group.tests, () => results.showGroup(group, true))
  const grouped = new Set(groups.flatMap((group) => group.tests))
  for (const { test, changes } of plan.accepted.filter((accepted) => !grouped.has(accepted.test))) {
    const files = changes.map(({ file }) => file).join(', ')
    await decide([test], () => screen.print(`\n${printableLine(`${shown(test)} is new, and can be given ${files}`)}`))
  }
  input.close()
  return narrowed(plan, ({ test }) => (declined.has(test) ? 'not accepted in the review' : undefined))
}
