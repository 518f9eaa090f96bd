import { plural, truncate } from '../../../common/text.js'
import type { PageTest } from '../data.js'
import { button, element } from './dom.js'
import { report } from './report.js'

const TOAST_MS = 4000

export const toast = element('div', { class: 'toast', role: 'status' })
let hiding: number | undefined

async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    offerToCopy(text, what)
    return
  }
  toast.replaceChildren(`Copied ${what}`, element('code', '', truncate(text, 160)))
  clearTimeout(hiding)
  hiding = setTimeout(() => toast.replaceChildren(), TOAST_MS)
}

/** A page that is framed, or served without TLS, has no clipboard. */
function offerToCopy(text: string, what: string): void {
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
  // With no test named, the command would take them all.
  if (start === undefined || words.length === 0 || words.includes('')) return undefined
  const what = `the command to ${verb} ${plural(words.length, 'test')}`
  const attributes = { class: `copy ${verb}`, title: `Copy ${what}` }
  const label = isCounted ? `Copy command to ${verb} ${plural(words.length, 'test')}` : `Copy ${verb} command`
  return button(attributes, label, () => void copy([start, ...words].join(' '), what))
}

/** Buttons that copy the commands to run these tests, and to accept those of them that can be. */
export function commandButtons(tests: PageTest[], isCounted = false): HTMLElement {
  const acceptable = tests.filter((test) => test.canAccept)
  return element(
    'div',
    'actions',
    commandButton('run', tests, isCounted),
    commandButton('accept', acceptable, isCounted)
  )
}
