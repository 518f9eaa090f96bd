import { type CapturePlan, refuseWhere } from '../capture/plan.js'
import { printableLine } from '../common/printable.js'
import { groupChanges } from '../report/changes/groups.js'
import type { PendingCapture } from './accept.js'
import type { Keyboard } from './keyboard.js'
import type { Terminal } from './terminal.js'

interface Question {
  tests: string[]
  show: () => void
}

/** Asks about each group of changes. A test is captured only if all of its changes are accepted. */
export async function review(pending: PendingCapture, keyboard: Keyboard): Promise<CapturePlan> {
  const questions = questionsOf(pending)
  const declined = new Set<string>()
  let hasQuit = false
  for (const [index, { tests, show }] of questions.entries()) {
    if (tests.every((test) => declined.has(test))) continue
    if (!hasQuit) show()
    const answer: string = hasQuit
      ? 'q'
      : await ask(`${index + 1}/${questions.length}`, keyboard, pending.printer.terminal)
    hasQuit = answer === 'q'
    if (answer !== 'y') for (const test of tests) declined.add(test)
  }
  return refuseWhere(pending.plan, ({ test }) => (declined.has(test) ? 'not accepted in the review' : undefined))
}

function questionsOf({ tests, plan, printer }: PendingCapture): Question[] {
  const planned = new Set(plan.accepted.map(({ test }) => test))
  const groups = groupChanges({ tests: tests.filter((test) => planned.has(test.path)) })
  const grouped = new Set(groups.flatMap((group) => group.tests))
  const newTests = plan.accepted.filter((accepted) => !grouped.has(accepted.test))
  return [
    ...groups.map((group) => ({ tests: group.tests, show: () => printer.showGroup(group, true) })),
    ...newTests.map(({ test, changes }) => {
      const words = `${printer.shown(test)} is new, and can be given ${changes.map(({ file }) => file).join(', ')}`
      return { tests: [test], show: () => printer.terminal.print(`\n${printableLine(words)}`) }
    })
  ]
}

async function ask(position: string, keyboard: Keyboard, terminal: Terminal): Promise<string> {
  for (;;) {
    terminal.print(terminal.colours.bold(`\n${position} Accept? [y]es, [n]o, [q]uit and keep the answers so far: `), '')
    const typed = await keyboard.next(['y', 'n', 'q'])
    if (typed === undefined) {
      terminal.print('')
      return 'q'
    }
    const word = ['yes', 'no', 'quit'].find((each) => each === typed || each.charAt(0) === typed)
    terminal.print(word ?? '')
    if (word !== undefined) return word.charAt(0)
  }
}
