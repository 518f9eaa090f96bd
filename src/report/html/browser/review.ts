import { formatCount, listOf, plural } from '../../../common/text.js'
import type { PageGroup } from '../data.js'
import { acceptable, acceptButton } from './commands.js'
import { button, type DomChild, element } from './dom.js'
import { followMarks, type Mark, markOf, toggleMark } from './marks.js'
import { report } from './report.js'
import { linkTo, NO_FILTERS, NO_SELECTION } from './state.js'

const MAX_IDS_SHOWN = 5
const LABELS = { accepted: 'Accept', rejected: 'Reject' }

export function groupLink(id: string, label: DomChild = element('code', '', id)): HTMLElement {
  return element('a', { href: linkTo({ ...NO_FILTERS, ...NO_SELECTION, view: undefined, group: id }) }, label)
}

export function idList(ids: string[]): DomChild {
  const links = ids.slice(0, MAX_IDS_SHOWN).map((id, index) => [index > 0 && ', ', groupLink(id)])
  return [links, ids.length > MAX_IDS_SHOWN && ` and ${formatCount(ids.length - MAX_IDS_SHOWN)} more`]
}

export function markButtons({ id }: PageGroup): HTMLElement {
  const markButton = (mark: Mark): HTMLElement => {
    const node = button(`mark ${mark}`, LABELS[mark], () => toggleMark(id, mark))
    return followMarks(node, () => (node.ariaPressed = String(markOf(id) === mark)))
  }
  const attributes = { class: 'marks row', role: 'group', 'aria-label': `Mark ${id}` }
  return element('div', attributes, markButton('accepted'), markButton('rejected'))
}

/** Shows a group's mark, and nothing while it has none. */
export function markIcon(id: string): HTMLElement {
  const icon = element('span', { role: 'img' })
  return followMarks(icon, () => {
    const mark = markOf(id)
    Object.assign(icon, { hidden: !mark, className: `icon ${mark ?? ''}`, ariaLabel: mark ?? null })
  })
}

function marked(mark: Mark | undefined): PageGroup[] {
  return acceptable.filter(({ id }) => markOf(id) === mark)
}

/** How far the review is, and the command that accepts what is marked. */
export function reviewBar(): HTMLElement | undefined {
  if (acceptable.length === 0) return undefined
  const refused = report.groups.filter(({ review }) => review.state === 'refused').length
  const progress = element('p', { class: 'progress', role: 'status' })
  const waiting = element('p', 'waiting warning small')
  const next = button('next', 'Next unmarked', () => groupLink(marked(undefined)[0]?.id ?? '').click())
  const command = acceptButton(() => marked('accepted'), '')
  const bar = element('section', { class: 'review wrap', 'aria-label': 'Review' }, progress, next, command, waiting)
  return followMarks(bar, () => {
    const [accepted, rejected, left] = [marked('accepted'), marked('rejected'), marked(undefined)]
    const counts = [`${formatCount(accepted.length)} accepted`, `${formatCount(rejected.length)} rejected`]
    if (refused > 0) counts.push(`${formatCount(refused)} more that cannot be accepted`)
    progress.replaceChildren(
      element('strong', '', `${formatCount(left.length)} of ${plural(acceptable.length, 'group')} left`),
      element('span', 'quiet', ` ${listOf(counts)}`)
    )
    next.hidden = left.length === 0
    const textContent = `Copy command to accept ${formatCount(accepted.length)} marked`
    if (command) Object.assign(command, { textContent, disabled: accepted.length === 0 })
    const missing = [...new Set(accepted.flatMap(({ review }) => review.needs))].filter(
      (id) => markOf(id) !== 'accepted'
    )
    waiting.hidden = missing.length === 0
    waiting.replaceChildren(
      element(
        'span',
        '',
        'A file that groups share is written only if all of them are accepted. Also mark ',
        idList(missing),
        '.'
      )
    )
  })
}
