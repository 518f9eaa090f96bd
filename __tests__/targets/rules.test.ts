import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import type { CliRun } from '../support/run-cli.js'
import { type Files, scratch, writeFiles } from '../support/scratch.js'
import { scriptedRepository, scriptedTests } from '../support/scripted.js'
import { folderWithScript, HELLO, refusal, repositoryWith, run, verdicts } from './support.js'

const ILDASM = () => ({
  GHUL_TEST_ILDASM: path.join(folderWithScript('ildasm', `echo '.class A' >"\${1#-out=}"`), 'ildasm')
})
const EMPTY_IL = { source: '', 'il.expected': '' }
const failsWith = (...lines: string[]) => ({ source: lines.join('\n'), 'fail.expected': '' })
const BARE_ERROR = ['build eprint error: ilasm failed', 'fail']

/** Each has its verdict as a ghulflags test, and then as a test.json test. */
const ROWS: Record<string, [Files, string, string]> = {
  'an empty il.expected': [EMPTY_IL, 'passed', 'snapshot'],
  'an empty il.expected, though the compiler writes IL': [{ ...EMPTY_IL, source: 'il nop' }, 'snapshot', 'snapshot'],
  'a full il.expected': [{ source: '', 'il.expected': '.class A\n' }, 'passed', 'passed'],
  'an expected line that begins with error': [
    { ...failsWith(...BARE_ERROR), 'err.expected': 'error: ilasm failed\n' },
    'passed',
    'snapshot'
  ],
  'an unexpected line that begins with error': [failsWith(...BARE_ERROR), 'snapshot', 'passed'],
  'status 2 after an unknown option': [
    failsWith('build eprint error: unknown option: --x', 'build exit 2'),
    'crash',
    'passed'
  ],
  'status 2 after a failed link': [
    failsWith('build eprint error: ghul-llvm failed: undefined symbol', 'build eprint !!! failed !!!', 'build exit 2'),
    'crash',
    'passed'
  ],
  'status 2 after an internal error': [
    failsWith('build eprint internal error', 'build eprint !!! failed !!!', 'build exit 2'),
    'crash',
    'crash'
  ],
  'run files beside a library': [{ ...HELLO }, 'passed', 'invalid']
}

const GENERATIONS: [string, 1 | 2, (flags: string) => Files][] = [
  ['ghulflags', 1, (flags) => ({ ghulflags: flags })],
  ['test.json', 2, (flags) => ({ 'test.json': JSON.stringify({ flags }) })]
]

describe.skipIf(isWindows).each(GENERATIONS)('in a %s suite', (marker, column, marked) => {
  let ran: CliRun
  beforeAll(async () => {
    const tests = Object.entries(ROWS).map(([name, [files]]) => [
      name,
      { ...files, ...marked(name.includes('library') ? '--library' : '') }
    ])
    ran = await run(scriptedRepository(Object.fromEntries(tests)), [], ILDASM())
  })

  it.each(Object.entries(ROWS))('%s', (name, row) => expect(verdicts(ran)[name]).toBe(row[column]))

  it('the log says which rules hold', () => expect(ran.log).toMatch(new RegExp(`rules.*${marker}`, 'i')))

  it(`a folder that looks like a test ${column === 1 ? 'is a warning' : 'fails the run'}`, async () => {
    const repository = scriptedRepository(
      { a: { ...HELLO, ...marked('') } },
      { 'integration-tests/lost/run.expected': '' }
    )
    const { exitCode, log } = await run(repository)
    expect([exitCode, log]).toEqual([column === 1 ? 0 : 1, expect.stringContaining('integration-tests/lost')])
  })
})

describe.skipIf(isWindows)('an empty il.expected of a ghulflags test', () => {
  it.each([
    ['1.5.0', 'passed'],
    ['1.6.0', 'snapshot']
  ])('under ghul.test %s is %s', async (version, verdict) => {
    const manifest = { version: 1, isRoot: true, tools: { 'ghul.test': { version, commands: ['ghul-test'] } } }
    const repository = scriptedRepository({ a: EMPTY_IL }, { '.config/dotnet-tools.json': JSON.stringify(manifest) })
    expect(verdicts(await run(repository, [], ILDASM()))).toEqual({ a: verdict })
  })
  it('is disassembled when it is new to the checkout', async () => {
    const repository = scriptedRepository({ old: EMPTY_IL, new: '' })
    writeFiles(repository, { 'integration-tests/new/il.expected': '' })
    expect(verdicts(await run(repository, [], ILDASM()))).toEqual({ old: 'passed', new: 'snapshot' })
  })
  it('needs no ildasm outside a checkout', async () => {
    const packages = scratch()
    const ran = await run(scratch(scriptedTests({ a: EMPTY_IL })), [], {
      GHUL_TEST_ILDASM: undefined,
      NUGET_PACKAGES: packages
    })
    expect([verdicts(ran), fs.readdirSync(packages)]).toEqual([{ a: 'passed' }, []])
  })
})

describe('a TARGET that names no program', () => {
  const env = { TARGET: 'x86_64-unknown-linux-musl' }
  it('is refused in a ghulflags suite', async () => {
    expect(await refusal(run(scriptedRepository({ a: HELLO }), [], env))).toMatch(/TARGET.*x86_64|x86_64.*TARGET/s)
  })
  it('is ignored in a test.json suite, whose binaries then go to dotnet', async () => {
    // dotnet cannot run what the scripted compiler writes, which shows that it was asked to.
    const ran = await run(repositoryWith({}, { a: HELLO }), [], env)
    expect([ran.exitCode, ran.report.tests[0].failures]).toMatchObject([
      1,
      [{ kind: 'crash', cause: 'could not be started by .NET' }]
    ])
  })
})

it('TARGET launches only dotnet binaries', async () => {
  const ran = await run(repositoryWith({ build_targets: ['dotnet', 'wasm'] }, { a: HELLO }), [], {
    TARGET: `"${process.execPath}" -p 1`
  })
  expect(verdicts(ran)).toEqual({ 'a[dotnet]': 'snapshot', 'a[wasm]': 'passed' })
})
