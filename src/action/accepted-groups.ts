import { shortHash } from '../common/hash.js'
import { listOf, plural } from '../common/text.js'
import { acceptableGroups, type CapturePlan, pathOf } from '../report/capture-plan.js'
import type { Group } from '../report/changes/groups.js'
import type { Member } from '../report/changes/ids.js'
import type { CommittedGroups } from '../report/markdown/acceptance.js'
import { standaloneTitle } from '../report/markdown/comment.js'

// Tells which groups a commit holds, for the comment.
const MAX_GROUPS_NAMED = 3

function filesOf({ accepted }: CapturePlan): Set<string> {
  return new Set(accepted.flatMap(({ test, changes }) => changes.map(({ file }) => pathOf(test, file))))
}

/** `ids` are the groups that the branch now has in full. `committed` is the part of `whole` that it has. */
export function describeCommitted(groups: Group[], whole: CapturePlan, committed: CapturePlan): CommittedGroups {
  const [wanted, written] = [filesOf(whole), filesOf(committed)]
  const isLeft = ({ path, files }: Member): boolean =>
    files.some((file) => wanted.has(pathOf(path, file)) && !written.has(pathOf(path, file)))
  const touched = acceptableGroups(groups, committed)
  const complete = touched.filter(({ members }) => !members.some(isLeft))
  return {
    ids: complete.map(({ id }) => id),
    description: nameGroups(touched, (group) => (complete.includes(group) ? '' : 'part of '))
  }
}

/** The first few by id and title, and then a count. */
export function nameGroups(groups: Group[], prefixOf: (group: Group) => string = () => ''): string {
  const named = groups
    .slice(0, MAX_GROUPS_NAMED)
    .map((each) => `${prefixOf(each)}${each.id} (${standaloneTitle(each)})`)
  return listOf(groups.length > named.length ? [...named, plural(groups.length - named.length, 'more change')] : named)
}

export function hashOfIds(groups: Group[]): string {
  return shortHash(groups.map(({ id }) => id).sort())
}
