import type { PageTest, Status } from '../data.js'
import { linkTo } from './address.js'
import { type Child, element } from './dom.js'

export function statusIcon(status: Status): HTMLElement {
  return element('span', { class: `icon ${status}`, role: 'img', 'aria-label': status })
}

/** A test's name, with the folders above it played down. */
export function testName(name: string): Child {
  const cut = name.lastIndexOf('/') + 1
  return [element('span', 'quiet', name.slice(0, cut)), name.slice(cut)]
}

export function testLink({ name }: PageTest, label = name): HTMLElement {
  return element('a', { class: 'test-name', href: linkTo({ test: name }) }, testName(label))
}

export function callout(kind: 'problem' | 'warning' | 'note', ...content: Child[]): HTMLElement {
  return element('div', `callout ${kind}`, content)
}
