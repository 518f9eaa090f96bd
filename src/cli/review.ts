import { acceptableGroups, type CapturePlan, narrowPlan, refuseWhere } from '../report/capture-plan.js'
import { listOf } from '../common/text.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { Keyboard } from './keyboard.js'
import type { Outcome } from './reporter.js'
import { colours, terminal } from './terminal.js'

/** Asks about each group that can be accepted, and plans for the ids that were. */
export async function review(outcome: Outcome, keyboard: Keyboard): Promise<CapturePlan> {
  const { plan, reporter } = outcome
  const groups = groupChanges(outcome)
  const questions = acceptableGroups(groups, plan)
  const chosen: Group[] = []
  for (const [index, group] of questions.entries()) {
    reporter.showGroups([group], true)
    const answer = await ask(`${index + 1}/${questions.length}`, keyboard)
    if (answer === 'quit') break
    if (answer === 'yes') chosen.push(group)
  }
  const { accepted } = narrowPlan(plan, groups, chosen).plan
  const kept = new Map(accepted.map((each) => [each.test, each]))
  const { refusals } = refuseWhere(plan, ({ test, changes }) => {
    const left = changes.filter((update) => !kept.get(test)?.changes.includes(update)).map(({ file }) => file)
    if (left.length === 0) return undefined
    return kept.has(test) ? `${listOf(left)}: not accepted in the review` : 'not accepted in the review'
  })
  return { accepted, refusals }
}

/** The end of the input counts as quitting. */
async function ask(position: string, keyboard: Keyboard): Promise<string> {
  terminal.print(colours.bold(`\n${position} Accept? [y]es, [n]o, [q]uit and keep the answers so far: `), '')
  const typed = await keyboard.next(['y', 'n', 'q'])
  const word = ['yes', 'no', 'quit'].find((each) => each === typed || each.charAt(0) === typed)
  terminal.print(word ?? '')
  return typed === undefined ? 'quit' : (word ?? ask(position, keyboard))
}
