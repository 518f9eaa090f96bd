import { groupBy } from '../common/collections.js'

/**
 * Of the attempts at each piece of work, the newest. Where two claim one attempt, or one claims none, they may
 * be different work: all of those are kept, so that a later pass of one cannot hide a failure of the other.
 */
export function newestAttempts<T>(
  items: T[],
  workOf: (item: T) => string,
  attemptOf: (item: T) => number | undefined
): T[] {
  const superseded = new Set(
    [...groupBy(items, workOf).values()].flatMap((tries) => {
      const attempts = new Set(tries.map(attemptOf))
      if (attempts.has(undefined) || attempts.size < tries.length) return []
      return tries.toSorted((a, b) => (attemptOf(b) ?? 0) - (attemptOf(a) ?? 0)).slice(1)
    })
  )
  return items.filter((item) => !superseded.has(item))
}
