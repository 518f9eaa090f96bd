import { formatCount, plural } from '../../../common/text.js'

export type DomChild = Node | string | false | undefined | DomChild[]

type Attributes = Record<string, string | undefined>

/** Makes an element. A string is always a text node, so nothing that a test printed can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string,
  ...children: DomChild[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag)
  const all = typeof attributes === 'string' ? { class: attributes || undefined } : attributes
  for (const [name, value] of Object.entries(all)) if (value !== undefined) node.setAttribute(name, value)
  append(node, children)
  return node
}

function append(parent: Element, child: DomChild): void {
  if (Array.isArray(child)) for (const each of child) append(parent, each)
  else if (child) parent.append(child)
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const node = element('button', `control ${className}`, label)
  node.addEventListener('click', onClick)
  return node
}

/** A link to another site, or only its label if there is no web address. */
export function externalLink(url: string | undefined, label: string): HTMLElement {
  return /^https?:\/\//.test(url ?? '')
    ? element('a', { href: url, target: '_blank' }, label)
    : element('span', '', label)
}

/** Shows the parts between backticks as code. */
export function withInlineCode(text: string): DomChild {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element('code', '', part) : part))
}

/** A `<details>` element whose content is made when it is first opened. */
export function lazyDetails(className: string, label: string, content: () => DomChild): HTMLElement {
  const details = element('details', className, element('summary', 'quiet', label))
  details.addEventListener('toggle', () => append(details, content()), { once: true })
  return details
}

interface Paging {
  step: number
  /** How many items are shown at first, if not `step`. */
  first?: number
  /** What an item is called. */
  noun: string
  /** Whether to show more items when the end of the list scrolls into view. */
  scrolls?: boolean
}

/** Fills `list` a page at a time, so that thousands of items stay quick. */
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
  showNext(paging.first ?? paging.step)
  const onScroll: IntersectionObserverCallback = (entries, observer) => {
    if (!entries.at(-1)?.isIntersecting) return
    showNext(paging.step)
    // Observing anew shows more at once if the end is still in view.
    observer.unobserve(more)
    observer.observe(more)
  }
  if (paging.scrolls && !more.hidden) new IntersectionObserver(onScroll, { rootMargin: '600px' }).observe(more)
  return element('div', 'paged', list, more)
}
