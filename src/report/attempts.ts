import { groupBy } from '../common/collections.js'

/**
 * Drops each item that a later attempt of the same job replaced. If two items with one key have the same attempt
 * number, or one has none, they may come from different jobs. Then all are kept, so that no pass hides a failure.
 */
export function newestAttempts<T>(
  items: T[],
  keyOf: (item: T) => string,
  attemptOf: (item: T) => number | undefined
): T[] {
  const superseded = new Set(
    [...groupBy(items, keyOf).values()].flatMap((sameKey) => {
      const attempts = new Set(sameKey.map(attemptOf))
      if (attempts.has(undefined) || attempts.size < sameKey.length) return []
      return sameKey.toSorted((a, b) => (attemptOf(b) ?? 0) - (attemptOf(a) ?? 0)).slice(1)
    })
  )
  return items.filter((item) => !superseded.has(item))
}
