import type { Shard } from '../model/report.js'

/** Gives each test, heaviest first, to the lightest shard. With equal weights that is round-robin. */
export function takeShard<T extends { weight: number }>(tests: T[], { index, count }: Shard): T[] {
  const loads = new Array<number>(count).fill(0)
  const taken = new Set<T>()
  for (const test of tests.toSorted((a, b) => b.weight - a.weight)) {
    const least = Math.min(...loads)
    const lightest = loads.indexOf(least)
    loads[lightest] = least + test.weight
    if (lightest === index - 1) taken.add(test)
  }
  return tests.filter((test) => taken.has(test))
}
