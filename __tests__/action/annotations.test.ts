import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { saying } from '../run/one-run.js'
import { type ActionRun, runAction } from '../support/run-action.js'
import { initRepository, scratch, scratchRepository, writeFiles } from '../support/scratch.js'
import { SCRIPTED, scriptedTests } from '../support/scripted.js'

const inputs = { ...SCRIPTED, 'working-directory': 'pkg/a' }
const SUITE = 'pkg/a/integration-tests'
const MUST_FAIL = { 'fail.expected': '' }

describe('under a working directory', () => {
  let run: ActionRun
  const of = (name: string) =>
    run.annotations
      .filter(({ title }) => title?.startsWith(`${SUITE}/${name}:`))
      .sort((a, b) => Number(a.line) - Number(b.line))

  beforeAll(async () => {
    const tests = {
      expected: { source: 'error no', 'err.expected': 'test.ghul: 1,1..1,9: error: no\n', ...MUST_FAIL },
      paths: {
        source: `//\n  error relative\nbuild js console.error(process.cwd() + '/test.ghul: 3,2..4,1: error: absolute')\n//`,
        ...MUST_FAIL
      },
      recap: {
        source: [
          'build eprint test.ghul(1,2,1,5): error : first [a.ghulproj]',
          'build eprint   test.ghul(2,1,2,2): error a-slug: second [a.ghulproj]',
          'build eprint Build FAILED.',
          'build eprint test.ghul(1,2,1,5): error : first [a.ghulproj]',
          'fail'
        ].join('\n'),
        ...MUST_FAIL
      },
      gone: { source: '//\n//', 'warn.expected': 'test.ghul: 2,1..2,3: warn: unused\n' },
      reworded: { source: 'warn x is not used', 'warn.expected': 'test.ghul: 1,1..1,19: warn: x is never used\n' },
      output: { source: 'print a\nprint c', 'run.expected': 'a\nb\n' },
      'no expectation, é': 'print a'
    }
    run = await runAction(scratchRepository(scriptedTests(tests, SUITE)), { inputs })
  })

  it('a passing test gets no annotation, though it has an error', () => expect(of('expected')).toEqual([]))

  it('relative and absolute paths both start from the root', () => {
    const file = `${SUITE}/paths/test.ghul`
    expect(of('paths')).toEqual([
      {
        level: 'error',
        title: saying('new error'),
        message: saying('relative'),
        file,
        line: 2,
        endLine: 2,
        col: 3,
        endColumn: 16
      },
      { level: 'error', title: saying('new error'), message: saying('absolute'), file, line: 3, endLine: 4 }
    ])
  })

  it("MSBuild's form is marked once, indented or not", () =>
    expect(of('recap')).toMatchObject([
      { line: 1, col: 2, endColumn: 4, message: 'New error: first' },
      { line: 2, col: 1, endColumn: 1, message: 'New error: [a-slug] second' }
    ]))

  it('a diagnostic that vanished is marked where it was', () =>
    expect(of('gone')).toMatchObject([{ file: `${SUITE}/gone/test.ghul`, line: 2, message: 'Warning gone: unused' }]))

  it('a reworded one is one annotation, with before and after', () =>
    expect(of('reworded')).toMatchObject([{ line: 1, message: saying('- x is never used\n+ x is not used') }]))

  it('other changes are marked on the expectation, or on the source when there is none', () => {
    expect(of('output')).toMatchObject([{ file: `${SUITE}/output/run.expected`, line: 2, message: saying('-b\n+c') }])
    expect(of('no expectation, é')).toMatchObject([{ file: `${SUITE}/no expectation, é/test.ghul`, line: 1 }])
  })
})

// Windows grants links only to some users.
it.skipIf(isWindows)('annotations follow links to the real source, and stay inside the repository', async () => {
  const outside = scratch({ 'source.ghul': 'warn outside' })
  const repository = scratchRepository({
    ...scriptedTests(
      { linked: {}, outside: {}, nowhere: `build eprint internal: 1,1..1,2: warn: x`, far: 'warn 9,1..9,2 y' },
      SUITE
    ),
    'examples/source.ghul': '//\nwarn linked'
  })
  fs.symlinkSync('../../../../examples/source.ghul', path.join(repository, SUITE, 'linked/test.ghul'))
  fs.symlinkSync(path.join(outside, 'source.ghul'), path.join(repository, SUITE, 'outside/test.ghul'))
  const workspace = path.join(outside, 'workspace')
  fs.symlinkSync(repository, workspace)

  const { annotations } = await runAction(workspace, { inputs })

  expect(annotations.map(({ file, line }) => `${file}:${line}`).sort()).toEqual([
    'examples/source.ghul:2',
    `${SUITE}/far/test.ghul:1`,
    `${SUITE}/nowhere/test.ghul:1`,
    `${SUITE}/outside/ghulflags:1`
  ])
})

it.each([{ 'working-directory': 'code' }, { tests: 'code/integration-tests' }])(
  'with %j, paths start from the checkout in that folder',
  async (place) => {
    const workspace = scratch()
    writeFiles(path.join(workspace, 'code'), scriptedTests({ a: 'warn x' }))
    initRepository(path.join(workspace, 'code'))

    const { annotations } = await runAction(workspace, { inputs: { ...SCRIPTED, ...place } })

    expect(annotations).toMatchObject([{ file: 'integration-tests/a/test.ghul' }])
  }
)
