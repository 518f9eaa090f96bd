import { groupBy, unique } from '../../common/collections.js'
import { plural } from '../../common/text.js'
import { forAnyTarget } from '../../snapshot/kinds.js'
import type { Change } from './change.js'
import type { Group } from './groups.js'

/** What sorts of thing changed, in a sentence or two: often all that a reviewer needs. */
export function overviewOf(groups: Group[]): string {
  const changes = groups.flatMap((group) => group.changes)
  if (groups.length < 2 && changes.length < 3) return ''
  const broken = unique(changes.filter(({ file }) => file === undefined).map(({ test }) => test)).length
  const drift = [
    ...groupBy(
      changes.filter(({ file }) => file !== undefined),
      sortOf
    ).values()
  ].map((alike) => {
    const [{ finding, headline }] = alike
    if (finding) return `${plural(alike.length, 'diagnostic')} ${finding.change === 'new' ? 'added' : finding.change}`
    return isImage(alike[0])
      ? `${plural(alike.length, 'image')} changed`
      : `${headline} in ${plural(alike.length, 'test')}`
  })
  const parts = [...(broken > 0 ? [`${plural(broken, 'test')} broken`] : []), ...drift]
  const isWordingOnly = changes.every(({ finding }) => finding?.change === 'reworded' || finding?.change === 'moved')
  return `${parts.join(', ')}.${isWordingOnly ? ' None is new or gone, and no other snapshot differs.' : ''}`
}

function sortOf(change: Change): string {
  return change.finding?.change ?? (isImage(change) ? 'image' : change.headline)
}

function isImage({ file = '' }: Change): boolean {
  return forAnyTarget(file).endsWith('.png.expected')
}
