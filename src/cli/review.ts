import { type CapturePlan, refuseWhere } from '../capture/plan.js'
import { printableLine } from '../common/printable.js'
import { groupChanges } from '../report/changes/groups.js'
import type { Keyboard } from './keyboard.js'
import type { Outcome } from './reporter.js'
import { colours, terminal } from './terminal.js'

/** Asks about each group of changes. A test is captured only if all of its changes are accepted. */
export async function review(pending: Outcome, keyboard: Keyboard): Promise<CapturePlan> {
  const questions = questionsOf(pending)
  const declined = new Set<string>()
  let answer = ''
  for (const [index, { tests, show }] of questions.entries()) {
    if (answer !== 'quit' && !tests.every((test) => declined.has(test))) {
      show()
      answer = await ask(`${index + 1}/${questions.length}`, keyboard)
    }
    if (answer !== 'yes') for (const test of tests) declined.add(test)
  }
  return refuseWhere(pending.plan, ({ test }) => (declined.has(test) ? 'not accepted in the review' : undefined))
}

function questionsOf({ tests, plan, reporter }: Outcome): { tests: string[]; show: () => void }[] {
  const planned = new Set(plan.accepted.map(({ test }) => test))
  const groups = groupChanges({ tests: tests.filter((test) => planned.has(test.path)) })
  const grouped = new Set(groups.flatMap((group) => group.tests))
  const newTests = plan.accepted.filter((accepted) => !grouped.has(accepted.test))
  return [
    ...groups.map((group) => ({ tests: group.tests, show: () => reporter.showGroups([group], true) })),
    ...newTests.map(({ test, changes }) => {
      const words = `${reporter.shown(test)} is new, and can be given ${changes.map(({ file }) => file).join(', ')}`
      return { tests: [test], show: () => terminal.print(`\n${printableLine(words)}`) }
    })
  ]
}

/** The end of the input counts as quitting. */
async function ask(position: string, keyboard: Keyboard): Promise<string> {
  terminal.print(colours.bold(`\n${position} Accept? [y]es, [n]o, [q]uit and keep the answers so far: `), '')
  const typed = await keyboard.next(['y', 'n', 'q'])
  const word = ['yes', 'no', 'quit'].find((each) => each === typed || each.charAt(0) === typed)
  terminal.print(word ?? '')
  return typed === undefined ? 'quit' : (word ?? ask(position, keyboard))
}
