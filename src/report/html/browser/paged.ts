import { formatCount, plural } from '../../../common/text.js'
import { button, element } from './dom.js'

interface Paging {
  first: number
  step: number
  /** What an item is called. */
  noun: string
  /** Whether to go on by itself as the end scrolls into view. */
  scrolls?: boolean
}

/** Fills `list` a part at a time, which is what keeps a page of thousands quick. */
export function paged<T>(list: HTMLElement, items: T[], render: (item: T) => HTMLElement, paging: Paging): HTMLElement {
  let shown = 0
  const showNext = (amount: number): HTMLElement[] => {
    const added = items.slice(shown, (shown += amount)).map(render)
    const left = items.length - shown
    list.append(...added)
    more.textContent = `Show ${left > paging.step ? `${formatCount(paging.step)} of ` : ''}${plural(left, `more ${paging.noun}`)}`
    more.hidden = left <= 0
    return added
  }
  const more = button('more', '', () => showNext(paging.step)[0]?.querySelector('a')?.focus({ preventScroll: true }))
  showNext(paging.first)
  if (paging.scrolls && !more.hidden) {
    const observer = new IntersectionObserver(([entry]) => entry?.isIntersecting && showNext(paging.step), {
      rootMargin: '600px'
    })
    observer.observe(more)
  }
  return element('div', 'paged', list, more)
}
