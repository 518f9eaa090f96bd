import { allAsOneGroup, type CapturePlan, narrowPlan, planCapture } from '../report/capture-plan.js'
import { SetupError } from '../common/errors.js'
import { capitalise } from '../common/text.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { Outcome } from './reporter.js'
import { recallGroups } from './shown-groups.js'
import { terminal } from './terminal.js'

/** The part of an outcome's plan that these ids write, and their groups. An unknown id stops the capture. */
export async function chooseIds(
  ids: string[],
  outcome: Outcome,
  isStored: boolean
): Promise<{ plan: CapturePlan; groups: Group[] }> {
  const { report, reporter } = outcome
  const { root } = reporter.workspace
  const current = groupChanges(outcome)
  const recalled = await recallGroups(ids, current, report, root)
  const known = [...current, ...allAsOneGroup(current, planCapture(outcome, false)), ...recalled.groups]
  const chosen = ids.flatMap((id) => known.find((group) => group.id === id) ?? [])

  const unknown = ids.filter((id) => !chosen.some((group) => group.id === id))
  if (unknown.length > 0) {
    reporter.showGroups(current, false)
    const source = isStored ? 'the report' : 'this run'
    const reasons = unknown.map((id) => {
      const change = recalled.outdated.get(id)
      const guess = 'A result or an expectation has changed since it was shown, or other tests were selected.'
      return change === undefined ? `No group of ${source} has the id ${id}. ${guess}` : `${id} is outdated: ${change}.`
    })
    const now =
      current.length > 0
        ? `The changes of ${source} are listed above, with their ids.`
        : `${capitalise(source)} has no changes.`
    throw new SetupError([...reasons, `Nothing is written. ${now}`].join('\n'))
  }
  for (const { id, members } of chosen) if (members.length === 0) terminal.print(`${id} is up to date.`)
  const hashes = new Set(chosen.flatMap(({ members }) => members.map(({ hash }) => hash)))
  const groups = current.filter(({ members }) => members.some(({ hash }) => hashes.has(hash)))
  return { plan: narrowPlan(outcome.plan, current, chosen).plan, groups }
}
