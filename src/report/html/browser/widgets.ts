import { plural, truncate } from '../../../common/text.js'
import type { PageTest, Status } from '../data.js'
import { button, type DomChild, element, lazyDetails } from './dom.js'
import { statusWords } from './report.js'
import { linkTo } from './state.js'

export function statusIcon(status: Status): HTMLElement {
  return element('span', { class: `icon ${status}`, role: 'img', 'aria-label': statusWords(status) })
}

/** A test's name, with its parent folders dimmed. */
export function testName(name: string): DomChild {
  const cut = name.lastIndexOf('/') + 1
  return [element('span', 'quiet', name.slice(0, cut)), name.slice(cut)]
}

export function testLink({ name }: Pick<PageTest, 'name'>, label = name): HTMLElement {
  return element('a', { class: 'test-name', href: linkTo({ test: name }) }, testName(label))
}

export function callout(kind: 'problem' | 'warning' | 'note', ...content: DomChild[]): HTMLElement {
  return element('div', `callout verbatim ${kind}`, content)
}

const TOAST_MS = 4000

export const toast = element('div', { class: 'toast stack', role: 'status' })
let toastTimer: number | undefined

export function copy(text: string, what: string): void {
  void writeToClipboard(text, what)
}

async function writeToClipboard(text: string, what: string): Promise<void> {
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
  const dialog = element('dialog', { 'aria-label': 'Copy' }, element('label', '', `Copy ${what}:`, field))
  dialog.append(button('', 'Close', () => dialog.close()))
  dialog.addEventListener('close', () => dialog.remove())
  document.body.append(dialog)
  dialog.showModal()
  field.select()
}

const LINES_UNFOLDED = 6

/** What a program printed. A long text, such as a stack, is folded to its first lines. */
export function outputView(text: string): HTMLElement {
  const lines = text.trimEnd().split('\n')
  const cut = lines.length > LINES_UNFOLDED + 2 ? LINES_UNFOLDED : lines.length
  const part = (some: string[]): HTMLElement => element('pre', 'output verbatim', some.join('\n'))
  const rest = lines.slice(cut)
  const folded = rest.length > 0 && lazyDetails('rest', plural(rest.length, 'more line'), () => part(rest))
  return element('div', 'code box', part(lines.slice(0, cut)), folded)
}
