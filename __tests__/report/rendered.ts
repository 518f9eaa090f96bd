import MarkdownIt from 'markdown-it'

const markdown = new MarkdownIt({ html: true })

/** What a reader gets from a page of Markdown. */
export function rendered(page: string) {
  const blocks = markdown.parse(page, {})
  const tokens = blocks.flatMap((block) => [block, ...(block.children ?? [])])
  const ofType = (...types: string[]) => tokens.filter(({ type }) => types.includes(type))
  const lines = ofType('inline').map(({ children }) => (children ?? []).map(({ content }) => content).join(''))
  const fences = ofType('fence').map(({ content }) => content)
  return {
    types: tokens.map(({ type }) => type),
    /** Each heading, paragraph and cell, without the zero-width spaces that keep GitHub from seeing mentions. */
    lines: lines.map((line) => line.replaceAll('\u200b', '')),
    fences,
    tags: ofType('html_block', 'html_inline').flatMap(({ content }) => content.match(/<[^>]*>?/g) ?? []),
    links: ofType('link_open').map((token) => token.attrGet('href')),
    get words() {
      return [...this.lines, ...fences].join('\n')
    }
  }
}
