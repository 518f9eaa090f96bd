// Everything that draws nothing or moves the cursor, except a tab, a newline and what holds an emoji together.
const INVISIBLE =
  /(?![\t\n ]|(?<=\p{Emoji})\ufe0f|(?<=\p{ExtPict}|\p{EMod}|\ufe0f)\u200d)[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{DI}\ufffe\uffff]/gu

export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`
}

export function invisibleCharacters(text: string): string[] {
  return text.match(INVISIBLE) ?? []
}

/** Spells out what would be invisible, or would steer a terminal or break XML. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, (character) => `⟨${codePoint(character)}⟩`)
}

export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '⟨U+000A⟩')
}

const BREAK = '\u200b'

/**
 * Inserts zero-width spaces so that a runner finds no workflow command in the text. Problem matchers ignore
 * stop-commands, so what they look for is broken up too: a severity after a position, and `file:line:`.
 */
export function escapeWorkflowCommands(text: string): string {
  return text
    .replace(/:(?=:)|#(?=#\[)/g, `$&${BREAK}`)
    .replace(/(?<=[:\d)]|\d\s+-)[^\S\n]*(?=(?:fatal |error|warn|info|note))/gi, `$&${BREAK}`)
    .replace(/(?=:\d+:)(?<=\.\w+)/g, BREAK)
}
