import * as path from 'node:path'
import { PROJECT } from '../../__tests__/support/cached-build.js'
import { snapshot, under, type Files } from '../../__tests__/support/scratch.js'

export const SUITE = 'integration-tests'

function sample(name: string): Files {
  const files = Object.entries(snapshot(path.join(PROJECT, SUITE, name)))
  return Object.fromEntries(files.map(([file, content]) => [file, Buffer.from(content, 'latin1')]))
}

export const PROGRAMS = ['hello-world', 'control-flow', 'recursion', 'several-files', 'expected-warning'].map(sample)
export const ERROR = sample('expected-error')
export const TYPE_CHECK = { ...ERROR, ghulflags: '--type-check\n' }
const LIBRARY = sample('library')

/** Twenty tests in the proportions of the compiler's own suite: 55% run a program and 25% only check types. */
const MIX = [
  ...[ERROR, ERROR, ERROR, LIBRARY].flatMap((other, index) => [
    PROGRAMS[index],
    TYPE_CHECK,
    PROGRAMS[index + 1],
    other
  ]),
  ...[PROGRAMS[0], TYPE_CHECK, PROGRAMS[2], PROGRAMS[4]]
]

const BROKEN: Files[] = [
  { ...PROGRAMS[0], 'run.expected': 'something else\n' },
  { ...TYPE_CHECK, 'err.expected': '' }
]

export const nameAt = (index: number) => String(index).padStart(5, '0')

export function suiteOf(tests: Files[]): Files {
  const folders = tests.map((files, index) => under(`${SUITE}/${nameAt(index)}`, files))
  return Object.fromEntries(folders.flatMap((files) => Object.entries(files)))
}

export function passingTests(count: number): Files[] {
  return Array.from({ length: count }, (_, index) => MIX[index % MIX.length])
}

/** The usual mix, in which the first of every `spacing` tests must fail. */
export function mixedTests(count: number, spacing: number): Files[] {
  return passingTests(count).map((test, index) =>
    index % spacing === 0 ? BROKEN[(index / spacing) % BROKEN.length] : test
  )
}

export function brokenNames(count: number, spacing: number): string[] {
  return Array.from({ length: Math.ceil(count / spacing) }, (_, index) => nameAt(index * spacing))
}

export function programTests(count: number): Files[] {
  return Array.from({ length: count }, (_, index) => PROGRAMS[index % 4])
}
