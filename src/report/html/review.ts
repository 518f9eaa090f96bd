import { groupBy, unique } from '../../common/collections.js'
import { narrowPlan, newlyFailingBuilds, pathOf, planCapture } from '../capture-plan.js'
import type { Group } from '../changes/groups.js'
import type { Member } from '../changes/ids.js'
import type { RenderInput } from '../markdown/summary.js'
import type { PageReview } from './data.js'

/** A test's own view gives its reason, if the group has more. */
const MAX_REASONS = 3

/** Returns what a reviewer can do with each group, by the same plan that `capture --accept` follows. */
export function reviewsFor({ report, groups, acceptance }: RenderInput): (group: Group) => PageReview {
  const plan = planCapture(report, false)
  const accepted = new Set(acceptance.accepted)
  const partial = new Set(acceptance.partial)
  // The run may have refused more than the plan does, or have been forced to accept more.
  const refusals = [...acceptance.refusals, ...plan.refusals.filter(({ test }) => !accepted.has(test))]
  const refusalsByTest = groupBy(refusals, ({ test }) => test)
  const planned = groupBy(
    plan.accepted.filter(({ test }) => accepted.has(test) || !refusalsByTest.has(test)),
    ({ test }) => test
  )
  const filesOf = ({ path, files }: Member): string[] => files.map((file) => pathOf(path, file))
  const ownersByFile = groupBy(
    groups.flatMap(({ id, members }) =>
      members.flatMap((member) => filesOf(member).map((file) => ({ file, id, members: [member] })))
    ),
    ({ file }) => file
  )
  const failingBuilds = new Set(newlyFailingBuilds({ accepted: [...planned.values()].flat(), refusals: [] }))
  return (group) => {
    const isWhole = (test: string): boolean => accepted.has(test) && !partial.has(test)
    if (acceptance.committed?.ids.includes(group.id) ?? (acceptance.written && group.tests.every(isWhole)))
      return { state: 'captured', reasons: [], needs: [] }
    // Only the group's own tests and files are planned, which keeps the cost linear in the number of groups.
    const ofTests = <T>(byTest: Map<string, T[]>): T[] => group.tests.flatMap((test) => byTest.get(test) ?? [])
    const own = { accepted: ofTests(planned), refusals: ofTests(refusalsByTest) }
    const owners = unique(group.members.flatMap(filesOf)).flatMap((file) => ownersByFile.get(file) ?? [])
    const others = [...groupBy(owners, ({ id }) => id)].flatMap(([id, alike]) =>
      id === group.id ? [] : { id, members: unique(alike.flatMap(({ members }) => members)) }
    )
    const { plan: narrowed, waiting } = narrowPlan(own, [group, ...others], [group])
    const refused = new Set(own.refusals)
    const reasons = narrowed.refusals.filter((refusal) => refused.has(refusal)).map(({ reason }) => reason)
    const writing = new Set([...narrowed.accepted, ...waiting].map(({ test }) => test))
    return {
      state: writing.size > 0 ? 'acceptable' : 'refused',
      reasons: unique(reasons).slice(0, MAX_REASONS),
      needs: unique(waiting.flatMap(({ missing }) => missing)),
      expectsFailedBuild: group.tests.some((test) => failingBuilds.has(test)) || undefined
    }
  }
}
