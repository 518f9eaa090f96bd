import type { Shard } from '../model/report.js'

/** Deals the heaviest test first, each to the lightest shard. Equal weights give plain striping. */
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
