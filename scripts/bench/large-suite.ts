// A suite in the shape of the compiler's own.
import type { Files } from '../../__tests__/support/scratch.js'
import { ERROR, nameAt, PROGRAMS, TYPE_CHECK } from './suite.js'

/**
 * Measured on the 1,537 enabled integration tests of degory/ghul v36.5, by its authors: each kind's share of the
 * tests, and the bytes of a test's sources at each of the quantiles.
 */
const QUANTILES = [0, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 1]
const KINDS: { share: number; bytes: number[]; samples: Files[] }[] = [
  { share: 0.574, bytes: [14, 336, 498, 778, 1297, 2199, 4931, 13817], samples: PROGRAMS.filter(hasOneSource) },
  { share: 0.217, bytes: [11, 84, 121, 381, 821, 1527, 3334, 19229], samples: [TYPE_CHECK] },
  { share: 0.163, bytes: [53, 149, 266, 427, 755, 1584, 4918, 6918], samples: [ERROR] },
  { share: 0.046, bytes: [80, 150, 193, 393, 677, 1052, 1292, 1292], samples: [{ ghulflags: '--library\n' }] }
]

/** All but four of those tests have one. */
function hasOneSource(test: Files): boolean {
  return Object.keys(test).filter((name) => name.endsWith('.ghul')).length === 1
}

/** Fractions that fill the range from 0 to 1 evenly, however few are taken. So a suite's first tests are a fair sample. */
function spread(index: number, prime: number): number {
  return ((index + 1) * Math.sqrt(prime)) % 1
}

function kindAt(fraction: number): (typeof KINDS)[number] {
  let total = 0
  return KINDS.find(({ share }) => (total += share) > fraction) ?? KINDS[0]
}

function atQuantile(values: number[], fraction: number): number {
  const next = QUANTILES.findIndex((quantile) => quantile > fraction)
  const part = (fraction - QUANTILES[next - 1]) / (QUANTILES[next] - QUANTILES[next - 1])
  return values[next - 1] + part * (values[next] - values[next - 1])
}

const FILLERS = [
  (id: number) => `scale_${id}(n: int) -> int => if n < ${id} then n * 3 else n / 2 + ${id} fi;`,
  (id: number) => `label_${id}(name: string, n: int) -> string => "{name} has {n + ${id}} parts";`,
  (id: number) =>
    `sum_${id}(n: int) -> int is\n    let total mut = 0;\n    for i in 0..n do\n        total = total + i % ${id};\n    od\n    return total;\nsi`
]

function sourceBytes(test: Files): number {
  return Object.keys(test).reduce((bytes, name) => bytes + (name.endsWith('.ghul') ? test[name].length : 0), 0)
}

/** A sample that fits the size, grown to it with functions that no other test has. */
function testAt(index: number): Files {
  const { bytes, samples } = kindAt(spread(index, 2))
  const size = atQuantile(bytes, spread(index, 3))
  const fitting = samples.filter((sample) => sourceBytes(sample) <= size)
  const test = { ...(fitting[index % fitting.length] ?? samples[0]) }
  for (let id = index * 1000 + 1; ; id++) {
    const filler = `\n${FILLERS[id % FILLERS.length](id)}\n`
    if (sourceBytes(test) > 0 && sourceBytes(test) + filler.length / 2 > size) return test
    test['test.ghul'] = `${test['test.ghul'] ?? ''}${filler}`
  }
}

export function largeTests(count: number): Files[] {
  return Array.from({ length: count }, (_, index) => testAt(index))
}

/** Makes a tenth of the tests expect an earlier wording of their error. */
export function withRewordedMessage(tests: Files[]): { tests: Files[]; failed: string[] } {
  const chosen = [...tests.keys()]
    .filter((index) => 'err.expected' in tests[index])
    .sort((a, b) => spread(a, 5) - spread(b, 5))
    .slice(0, Math.ceil(tests.length / 10))
  const reworded = (test: Files): Files => ({
    ...test,
    'err.expected': String(test['err.expected']).replace('symbol not found', 'unknown symbol')
  })
  return {
    tests: tests.map((test, index) => (chosen.includes(index) ? reworded(test) : test)),
    failed: chosen.map(nameAt).sort()
  }
}
