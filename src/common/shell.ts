/** A command as one line for a POSIX shell. */
export function shellCommand(words: string[]): string {
  return words.map((word) => (/^[\w@+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ')
}
