/** Arguments as the compiler reads them from `@file`. Undefined if one holds both kinds of quote, as the format has no escapes. */
export function responseFileText(words: string[]): string | undefined {
  const quoted = words.map((word) => {
    if (!/[\s"']/.test(word)) return word
    const quote = ['"', "'"].find((mark) => !word.includes(mark))
    return quote && quote + word + quote
  })
  return quoted.includes(undefined) ? undefined : quoted.map((word) => `${word ?? ''}\n`).join('')
}
