import { beforeAll, expect, it } from 'vitest'
import { type ActionRun, runAction } from '../support/run-action.js'
import { scratchRepository } from '../support/scratch.js'
import { SCRIPTED, scriptedTests } from '../support/scripted.js'

let run: ActionRun
const messagesOf = (name: string) =>
  run.annotations.filter(({ title }) => title?.includes(`/${name}:`)).map(({ message }) => message)

const warning = (place: string, before: string, after: string) => ({
  source: `build eprint ${place}: 1,1..1,2: warn: ${after}`,
  'warn.expected': `${place}: 1,1..1,2: warn: ${before}\n`
})

beforeAll(async () => {
  const tried = (count: number, last: string) => `no overload, tried ${'f(a: int), '.repeat(count)}g(a: ${last})`
  const tests = {
    long: warning('test.ghul', tried(700, 'int'), tried(700, 'bool')),
    huge: warning('test.ghul', tried(2000, 'int'), tried(2000, 'bool')),
    library: warning('<ghul-runtime>/pipes.ghul', 'x is never used', 'x is not used')
  }
  run = await runAction(scratchRepository(scriptedTests(tests)), { inputs: SCRIPTED })
})

it.each(['long', 'huge'])('shows a change at the end of a %s message', (name) =>
  expect(messagesOf(name)).toEqual([expect.stringMatching(/^-.*g\(a: int\)\n\+.*g\(a: bool\)$/m)])
)

it('shows the file and line of a diagnostic in a library', () =>
  expect(messagesOf('library')).toEqual([
    expect.stringContaining('+ <ghul-runtime>/pipes.ghul: 1,1..1,2: x is not used')
  ]))
