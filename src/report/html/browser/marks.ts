// What the reviewer has decided about each group.
import { report } from './report.js'

export type Mark = 'accepted' | 'rejected'

const KEY = `ghul-test marks ${report.reviewKey}`

/** A sandboxed page has no storage. There the history entry keeps the marks, which also outlasts a reload. */
function load(): Map<string, unknown> {
  try {
    return new Map(JSON.parse(localStorage.getItem(KEY) ?? '[]') as [string, unknown][])
  } catch {
    return history.state instanceof Map ? (history.state as Map<string, unknown>) : new Map<string, unknown>()
  }
}

function save(): void {
  try {
    localStorage.setItem(KEY, JSON.stringify([...marks]))
  } catch {
    history.replaceState(marks, '')
  }
}

let marks = load()

export function markOf(id: string): Mark | undefined {
  const mark = marks.get(id)
  return mark === 'accepted' || mark === 'rejected' ? mark : undefined
}

/** Giving a group the mark that it has removes it. */
export function toggleMark(id: string, mark: Mark): void {
  if (markOf(id) === mark) marks.delete(id)
  else marks.set(id, mark)
  save()
  showMarks()
}

const updates = new WeakMap<Element, () => void>()

/** Calls `update` now, and whenever the marks change while `node` is on the page. */
export function followMarks<T extends HTMLElement>(node: T, update: () => void): T {
  node.dataset.followsMarks = ''
  updates.set(node, update)
  update()
  return node
}

export function showMarks(): void {
  for (const node of document.querySelectorAll('[data-follows-marks]')) updates.get(node)?.()
}

export function keepMarksInStep(): void {
  addEventListener('hashchange', () => marks.size > 0 && save())
  // The same report may be open in another tab.
  addEventListener('storage', () => {
    marks = load()
    showMarks()
  })
}
