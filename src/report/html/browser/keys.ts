import { useImageKey } from './images/viewer.js'
import { element } from './dom.js'
import type { Mark } from './marks.js'
import { currentState, linkTo } from './state.js'
import { search } from './toolbar.js'

const KEYS: Record<string, () => void> = {
  '/': () => search.select(),
  j: () => move(1),
  k: () => move(-1),
  a: () => mark('accepted'),
  r: () => mark('rejected'),
  Escape: back
}

const HELP = {
  '/': 'search',
  'j k': 'next, previous',
  'a r': 'accept, reject',
  'n p': 'changed regions',
  '+ - 0': 'zoom',
  Esc: 'back'
}

/** Moves the focus from one group or test to the next. */
function move(step: 1 | -1): void {
  const stops = [...document.querySelectorAll<HTMLElement>('[data-stop]')]
  const from = document.activeElement ?? document.body
  const direction = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING
  const next = stops.filter((stop) => from.compareDocumentPosition(stop) & direction).at(step > 0 ? 0 : -1)
  next?.focus({ preventScroll: true })
  next?.scrollIntoView({ block: next.closest('li') ? 'nearest' : 'start' })
}

/** Marks the group that has the focus, or is shown alone, and goes on. A group that is out of sight is never marked. */
function mark(kind: Mark): void {
  const cards = document.querySelectorAll('.card')
  const card = document.activeElement?.closest('.card') ?? (cards.length === 1 ? cards[0] : undefined)
  const { top = Infinity, bottom = 0 } = card?.getBoundingClientRect() ?? {}
  const control = card?.querySelector<HTMLElement>(`.mark.${kind}`)
  if (!control || top > innerHeight || bottom < 0) return
  control.click()
  if (control.ariaPressed === 'true') move(1)
}

function back(): void {
  const { test, group } = currentState()
  if (test ?? group) location.hash = linkTo(test ? { test: undefined } : { group: undefined })
}

export function listenForKeys(): void {
  addEventListener('keydown', (event) => {
    if (event.target === search && event.key === 'Enter') move(1)
    const isTyping = event.target instanceof Element && event.target.closest('[type=search], select, dialog')
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return
    const act = KEYS[event.key]
    if (act || useImageKey(event.key)) event.preventDefault()
    // A key that is held down must not mark one group after another.
    if (!event.repeat || 'jk'.includes(event.key)) act?.()
  })
}

export function keyHelp(): HTMLElement {
  const keys = Object.entries(HELP).map(([labels, does]) =>
    element(
      'span',
      '',
      labels.split(' ').map((label) => [element('kbd', 'box', label), ' ']),
      does
    )
  )
  return element('footer', 'wrap quiet', keys)
}
