import { currentAddress, linkTo } from './address.js'
import { element } from './dom.js'
import { search } from './toolbar.js'

const KEYS: Record<string, { label: string; does: string; act: () => void }> = {
  '/': { label: '/', does: 'search', act: () => search.select() },
  j: { label: 'j', does: 'next', act: () => move(1) },
  k: { label: 'k', does: 'previous', act: () => move(-1) },
  Escape: { label: 'Esc', does: 'back', act: back }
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

function back(): void {
  const { test, group } = currentAddress()
  if (test ?? group) location.hash = linkTo(test ? { test: undefined } : { group: undefined })
}

export function listenForKeys(): void {
  addEventListener('keydown', (event) => {
    if (event.target === search && event.key === 'Enter') move(1)
    const isTyping = event.target instanceof Element && event.target.closest('[type=search], select, dialog')
    const key = KEYS[event.key]
    if (!key || isTyping || event.ctrlKey || event.metaKey || event.altKey) return
    event.preventDefault()
    key.act()
  })
}

export function keyHelp(): HTMLElement {
  const keys = Object.values(KEYS).map(({ label, does }) => element('span', '', element('kbd', '', label), ` ${does}`))
  return element('footer', '', keys)
}
