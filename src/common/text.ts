export function formatCount(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function plural(amount: number, noun: string): string {
  return `${formatCount(amount)} ${noun}${amount === 1 ? '' : 's'}`
}

/** `a`, `a and b`, `a, b and c`. */
export function listOf(items: string[], conjunction = 'and'): string {
  return [items.slice(0, -1).join(', '), ...items.slice(-1)].filter(Boolean).join(` ${conjunction} `)
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000)
  return seconds < 60 ? `${(milliseconds / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

/** At most `length` UTF-16 units, never ending in half a character. */
export function truncate(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`
}

/** Breaks long lines at spaces. A longer word, such as a path, stays whole so that it can be copied. */
export function wrap(text: string, width: number): string {
  const fullLine = new RegExp(`(?=.{${width + 1}})(.{0,${width - 1}}\\S| *\\S+) +(?=\\S)|.+`, 'g')
  return text.replace(fullLine, (rest, line?: string) => (line === undefined ? rest : `${line}\n`))
}

/** A text that starts with a file's name is left as it is. */
export function capitalise(text: string): string {
  return /^[^\s.]*\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1)
}

export function splitWords(text: string): string[] {
  return text.split(/\s+/).filter((word) => word !== '')
}

/** The lines of a text, where a last newline ends a line rather than starting one. */
export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/)
}

/** A command as one line for a POSIX shell. */
export function shellCommand(words: string[]): string {
  return words.map((word) => (/^[\w@+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ')
}
