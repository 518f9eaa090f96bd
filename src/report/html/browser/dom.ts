export type Child = Node | string | false | undefined | Child[]

type Attributes = Record<string, string | undefined>

/** Makes an element. A string is always a text node, so nothing that a test printed can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  const all = typeof attributes === 'string' ? { class: attributes || undefined } : attributes
  for (const [name, value] of Object.entries(all)) if (value !== undefined) made.setAttribute(name, value)
  append(made, children)
  return made
}

function append(parent: Element, child: Child): void {
  if (Array.isArray(child)) for (const each of child) append(parent, each)
  else if (child) parent.append(child)
}

export function button(attributes: Attributes | string, label: Child, onClick: () => void): HTMLButtonElement {
  const made = element('button', attributes, label)
  made.type = 'button'
  made.addEventListener('click', onClick)
  return made
}

/** A link to another site, or its label alone where there is no address. */
export function outward(url: string | undefined, label: string): HTMLElement {
  return url === undefined ? element('span', '', label) : element('a', { href: url, target: '_blank' }, label)
}

/** Our own sentences, in which backticks mark code. */
export function prose(text: string): Child {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element('code', '', part) : part))
}

/** A disclosure whose content is made when it is first opened. */
export function folded(className: string, label: string, content: () => Child): HTMLElement {
  const details = element('details', className, element('summary', '', label))
  details.addEventListener('toggle', () => append(details, content()), { once: true })
  return details
}
