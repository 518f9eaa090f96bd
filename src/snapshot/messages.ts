/** A related location at the end of a message, in either form. */
export const RELATED_LOCATION = / \[([^[\]]*?): [^:[\]]+?(?:: \d+,\d+\.\.\d+,\d+|\(\d+,\d+\))\]/g

const SLUG = /^\[([\w-]+)\] /
const BUILT_IN_TYPE = /^(?:u?(?:byte|short|int|long|word)|bool|char|single|double|decimal|string|object|void)$/
/** Words that unrelated messages share. */
const FILLER =
  /^(?:an?|the|is|are|be|has|have|does|of|in|on|to|for|from|with|and|or|but|no|not|can|cannot|must|may|here)$/

export function slugOf(message: string): string | undefined {
  return SLUG.exec(message)?.[1]
}

/** The compiler's own words are in lower case. Other words are names from the test, which vary between tests. */
export function isProse(word: string): boolean {
  return /^\p{Ll}+$/u.test(word) && !BUILT_IN_TYPE.test(word)
}

function proseIn(message: string): string[] {
  const text = message.replace(SLUG, '').replace(RELATED_LOCATION, '')
  return (text.match(/[\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*/gu) ?? []).filter(isProse)
}

/** Equal for one diagnostic about different names: its slug, or else the compiler's own words. */
export function templateOf(message: string): string {
  const slug = slugOf(message)
  if (slug !== undefined) return `[${slug}]`
  // Quotes, arguments, a list of overloads and a last word after a colon hold names, which may be in lower case too.
  const withoutNames = message
    .replace(RELATED_LOCATION, '')
    .replace(/'[^']*'|`[^`]*`|\w*\([^()]*\)|, tried .*|: \S+$/g, '')
  return proseIn(withoutNames).join(' ') || message
}

/** From 0 for no shared words to 1 for the same words. */
export function similarity(left: Set<string>, right: Set<string>): number {
  const shared = [...left].filter((word) => right.has(word)).length
  return (2 * shared) / (left.size + right.size || 1)
}

/** Whether two messages can be wordings of one diagnostic. Sharing the names of types is not enough. */
export function isRewording(before: string, after: string): boolean {
  const [oldSlug, newSlug] = [slugOf(before), slugOf(after)]
  if (oldSlug !== undefined && newSlug !== undefined) return oldSlug === newSlug
  const [old, fresh] = [keywordsOf(before), keywordsOf(after)]
  const isPartOf = (part: Set<string>, whole: Set<string>): boolean => [...part].every((word) => whole.has(word))
  const isCutOrExtended = old.size > 0 && fresh.size > 0 && (isPartOf(old, fresh) || isPartOf(fresh, old))
  return isCutOrExtended || similarity(old, fresh) >= 0.4
}

function keywordsOf(message: string): Set<string> {
  const keywords = proseIn(message).filter((word) => !FILLER.test(word))
  return new Set(keywords.length > 0 ? keywords : message.split(' '))
}
