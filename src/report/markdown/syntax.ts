import { printable, printableLine } from '../../common/printable.js'
import { printableCommand } from '../shell-words.js'

/** Escapes text for one line or table cell, so that it cannot become markup, a mention or an issue reference. */
export function text(value: string): string {
  return withSafeEnds(escaped(value))
}

function entity(character: string): string {
  return `&#${character.charCodeAt(0)};`
}

/** A space at either end could start a code block, or undo emphasis around the text. */
function withSafeEnds(markdown: string): string {
  return markdown.replace(/^\s|\s$/g, entity)
}

function escaped(value: string): string {
  return printableLine(value)
    .replace(/[\\`*[\]|~#$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+=]|[.)](?<=^\d+.)(?!\d)/gu, '\\$&')
    .replace(/[&<>]/g, entity)
    .replace(/(?<!\w)@(?=\w)|:(?=[\w+-]+:)|(?:\\#|\bGH-|\/(?:issues|pull|discussions)\/)(?=\d)/gi, '$&&#8203;')
}

function backticksAround(value: string, minimum: number): string {
  return '`'.repeat((value.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), minimum))
}

export function code(value: string): string {
  const line = printableLine(value)
  const ticks = backticksAround(line, 1)
  return ticks.length > 1 ? `${ticks} ${line} ${ticks}` : ticks + line + ticks
}

/** As `text`, but a command or a setting between backticks stays code. It is for this program's own messages. */
export function prose(message: string): string {
  const parts = message
    .split(/(?<=^| )`([\w-][\w .:/=-]*)`(?=$|[ .,:;])/)
    .map((part, index) => (index % 2 === 0 ? escaped(part) : code(part)))
  return withSafeEnds(parts.join(''))
}

export function fenced(language: string, value: string): string {
  const body = language === 'sh' ? printableCommand(value) : printable(value)
  const ticks = backticksAround(body, 3)
  return `${ticks}${language}\n${body}\n${ticks}`
}

/** `label` is Markdown already. */
export function link(label: string, url: string): string {
  return `[${label}](${url.replace(/[()\s<>|]/g, (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`)})`
}

/** `label` is HTML, so it must hold nothing from a test. */
export function folded(label: string, body: string): string {
  return blocks(`<details><summary>${label}</summary>`, body, '</details>')
}

export function table(header: string[], alignment: string[], rows: string[][]): string {
  return [header, alignment, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

export function bullets(items: string[]): string {
  return items.map((item) => `- ${item}`).join('\n')
}

export function blocks(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n')
}
