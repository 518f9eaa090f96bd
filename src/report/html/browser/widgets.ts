import { plural, truncate } from '../../../common/text.js'
import type { PageTest, Status } from '../data.js'
import { button, type DomChild, element } from './dom.js'
import { report } from './report.js'
import { linkTo } from './state.js'

export function statusIcon(status: Status): HTMLElement {
  return element('span', { class: `icon ${status}`, role: 'img', 'aria-label': status })
}

/** A test's name, with its parent folders dimmed. */
export function testName(name: string): DomChild {
  const cut = name.lastIndexOf('/') + 1
  return [element('span', 'quiet', name.slice(0, cut)), name.slice(cut)]
}

export function testLink({ name }: PageTest, label = name): HTMLElement {
  return element('a', { class: 'test-name', href: linkTo({ test: name }) }, testName(label))
}

export function callout(kind: 'problem' | 'warning' | 'note', ...content: DomChild[]): HTMLElement {
  return element('div', `callout verbatim ${kind}`, content)
}

const TOAST_MS = 4000

export const toast = element('div', { class: 'toast stack', role: 'status' })
let toastTimer: number | undefined

async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    showCopyDialog(text, what)
    return
  }
  toast.replaceChildren(`Copied ${what}`, element('code', '', truncate(text, 160)))
  clearTimeout(toastTimer)
  toastTimer = setTimeout(() => toast.replaceChildren(), TOAST_MS)
}

/** A page that is framed, or served without TLS, has no clipboard. */
function showCopyDialog(text: string, what: string): void {
  const field = element('textarea', { readonly: '', rows: '6' }, text)
  const dialog = element('dialog', '', element('label', '', `Copy ${what}:`, field))
  dialog.append(button('', 'Close', () => dialog.close()))
  dialog.addEventListener('close', () => dialog.remove())
  document.body.append(dialog)
  dialog.showModal()
  field.select()
}

function commandButton(verb: 'run' | 'accept', tests: PageTest[], isCounted: boolean): HTMLElement | undefined {
  const words = [...new Set(tests.map((test) => test.argument ?? test.path))]
  const start = report.commands?.[verb]
  // A command that names no test would run or accept every test.
  if (start === undefined || words.length === 0) return undefined
  const what = `the command to ${verb} ${plural(words.length, 'test')}`
  const label = isCounted ? `Copy command to ${verb} ${plural(words.length, 'test')}` : `Copy ${verb} command`
  const node = button(verb, label, () => void copy([start, ...words].join(' '), what))
  return Object.assign(node, { title: `Copy ${what}` })
}

/** Buttons that copy the commands to run these tests, and to accept those of them that can be. */
export function commandButtons(tests: PageTest[], isCounted = false): HTMLElement {
  const acceptable = tests.filter((test) => test.canAccept)
  const buttons = [commandButton('run', tests, isCounted), commandButton('accept', acceptable, isCounted)]
  return element('div', 'actions wrap', buttons)
}
