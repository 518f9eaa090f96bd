import { printableLine } from '../common/printable.js'
import { acceptableGroups, type CapturePlan, narrowPlan } from '../report/capture-plan.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { IdentifiedGroup } from '../report/changes/ids.js'
import { printableCommand } from '../report/shell-words.js'
import type { Outcome } from './reporter.js'
import { terminal } from './terminal.js'

/** Writes a command for some groups of a report: `capture` with their ids, or else a run of their tests. */
export type CommandFor = (groups: IdentifiedGroup[], action: 'run' | 'accept') => string

/** Prints each group with the commands to rerun and to accept it, for --quiet. */
export function showGroupsWithCommands({ report, plan, reporter }: Outcome, commandFor: CommandFor): void {
  const groups = groupChanges(report)
  const acceptable = new Set(acceptableGroups(groups, plan))
  for (const group of groups) {
    reporter.showGroups([group], false)
    terminal.print(printableCommand(`  To rerun: ${commandFor([group], 'run')}`))
    if (acceptable.has(group)) {
      const command = commandFor(withSharingGroups([group], groups, plan), 'accept')
      terminal.print(printableCommand(`  To accept: ${command}`))
    } else {
      const reason = plan.refusals.find(({ test }) => group.tests.includes(test))?.reason
      terminal.print(printableLine(`  It cannot be accepted${reason === undefined ? '' : `: ${reason}`}.`))
    }
  }
}

/** A file is written only when all of its changes are accepted, so groups that share one are accepted together. */
function withSharingGroups(chosen: Group[], groups: Group[], plan: CapturePlan): Group[] {
  const missing = new Set(narrowPlan(plan, groups, chosen).waiting.flatMap((each) => each.missing))
  const more = groups.filter((group) => missing.has(group.id) && !chosen.includes(group))
  return more.length === 0 ? chosen : withSharingGroups([...chosen, ...more], groups, plan)
}
