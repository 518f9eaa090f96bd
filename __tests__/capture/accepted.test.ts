import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import type { CliRun } from '../support/run-cli.js'
import { cloneOf, commit, type Files, git, snapshot, writeFiles } from '../support/scratch.js'
import { png, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { expectationsIn, ghulTest, SUITE } from './support.js'

/** A test's files, and all the expectations that it has after a capture. */
type Case = [before: Files, after: Files]

const bytes = (text: string) => `js process.stdout.write(Buffer.from(${JSON.stringify(text)}, 'latin1'))`

const COMMITTED: Record<string, Case> = {
  'only what mismatches': [
    { source: 'warn w\nprint new', 'warn.expected': 'test.ghul:   1,1..1,7: warn: w', 'run.expected': 'old\n' },
    { 'warn.expected': 'test.ghul:   1,1..1,7: warn: w', 'run.expected': 'new\n' }
  ],
  errors: [
    { source: 'error new', 'fail.expected': 'a note\n', 'err.expected': 'test.ghul: 1,1..1,10: error: old\n' },
    { 'fail.expected': 'a note\n', 'err.expected': 'test.ghul: 1,1..1,10: error: new\n' }
  ],
  'warnings, IL, format, stderr and image': [
    {
      source: 'warn w\n  il nop\neprint e\npng a.png 00ff00',
      'il.expected': 'ret\n',
      'format.expected': 'old\n',
      'run.err.expected': 'old\n',
      'a.png.expected': png('ff0000')
    },
    {
      'warn.expected': 'test.ghul: 1,1..1,7: warn: w\n',
      'il.expected': 'nop\n',
      'format.expected': 'warn w\nil nop\neprint e\npng a.png 00ff00',
      'run.err.expected': 'e\n',
      'a.png.expected': png('00ff00')
    }
  ],
  'now silent': [
    {
      source: '',
      'run.expected': 'a\n',
      'warn.expected': 'b\n',
      'run.err.expected': 'c\n',
      'run.exit.expected': '3\n'
    },
    { 'run.err.expected': '' }
  ],
  'another status': [{ source: 'exit 4', 'run.exit.expected': '3\r\n' }, { 'run.exit.expected': '4\r\n' }],
  'now builds': [
    { source: 'print hi', 'fail.expected': '', 'err.expected': 'test.ghul: 1,1..1,2: error: x\n' },
    { 'run.expected': 'hi\n' }
  ],
  'CRLF file': [{ source: 'print a\nprint b', 'run.expected': 'a\r\nold\r\n' }, { 'run.expected': 'a\r\nb\r\n' }],
  'CRLF output': [
    { source: bytes('a\r\nb\r\n'), 'test.json': '{}', 'run.expected': 'a\n' },
    { 'run.expected': 'a\nb\n' }
  ],
  'no last newline': [{ source: bytes('a'), 'test.json': '{}', 'run.expected': 'a\n' }, { 'run.expected': 'a' }],
  'not text': [
    { source: bytes('\0\r\n\xff'), 'run.expected': 'a\r\n' },
    { 'run.expected': Buffer.from([0, 13, 10, 255]) }
  ],
  'byte-order mark': [{ source: 'print new', 'run.expected': '\ufeffold\n' }, { 'run.expected': 'new\n' }],
  'for one target': [
    { source: '', 'test.json': '{"build_targets":["dotnet"]}', 'run.expected': 'a\n', 'run.dotnet.expected': 'b\n' },
    { 'run.expected': 'a\n', 'run.dotnet.expected': '' }
  ],
  [`ghūl's b #${isWindows ? '' : ' "x"\t'}[1]`]: [
    { source: 'print hi', 'fail.expected': '' },
    { 'run.expected': 'hi\n' }
  ],
  disabled: [{ source: 'print new', disabled: '', 'run.expected': 'old\n' }, { 'run.expected': 'old\n' }]
}

const NEW: Record<string, Case> = {
  'new program': [
    { source: 'print out\neprint err\npng b.png 0000ff\nexit 3' },
    {
      'run.expected': 'out\n',
      'run.err.expected': 'err\n',
      'run.exit.expected': '3\n',
      'b.png.expected': png('0000ff')
    }
  ],
  'new error': [{ source: 'error no' }, { 'fail.expected': '', 'err.expected': 'test.ghul: 1,1..1,9: error: no\n' }],
  'new library': [{ source: 'warn w', ghulflags: '--library' }, { 'warn.expected': 'test.ghul: 1,1..1,7: warn: w\n' }],
  'new and passing': [{ source: 'png c.png 0000ff' }, { 'c.png.expected': png('0000ff') }]
}

const testsOf = (cases: Record<string, Case>) =>
  Object.fromEntries(Object.entries(cases).map(([name, [before]]) => [name, before]))
const EXECUTABLE = `${SUITE}/only what mismatches/run.expected`
const PRIVATE = `${SUITE}/CRLF file/run.expected`

describe('ghul-test capture', () => {
  let repository: string
  let patched: string
  let capture: CliRun

  beforeAll(async () => {
    repository = scriptedRepository(testsOf(COMMITTED))
    fs.chmodSync(path.join(repository, EXECUTABLE), 0o755)
    fs.chmodSync(path.join(repository, PRIVATE), 0o600)
    commit(repository)
    patched = cloneOf(repository)
    for (const folder of [repository, patched]) writeFiles(folder, scriptedTests(testsOf(NEW)))
    capture = await ghulTest(repository, ['capture'])
  })

  it.each(Object.entries({ ...COMMITTED, ...NEW }))('accepts: %s', (name, [, after]) => {
    const wanted = Object.entries(after).map(([file, content]) => [file, Buffer.from(content).toString('latin1')])
    expect(expectationsIn(repository, `${SUITE}/${name}`)).toEqual(Object.fromEntries(wanted))
  })

  it('shows the changes, names each file and succeeds', () => {
    expect(capture.stdout).toMatch(/^\s*\+ ?new$/m)
    expect(capture.stdout).toContain(`updated ${SUITE}/errors/err.expected`)
    expect(capture.stdout).toContain(`deleted ${SUITE}/now builds/fail.expected`)
    expect(capture.stdout).toContain(`created ${SUITE}/now builds/run.expected`)
    expect(capture.stdout).toContain('Captured 17 tests.')
    expect(capture.exitCode).toBe(0)
  })

  // Windows has no such modes.
  it.skipIf(isWindows)('keeps modes', () => {
    const modes = [EXECUTABLE, PRIVATE].map((file) => fs.statSync(path.join(repository, file)).mode & 0o777)
    expect(modes).toEqual([0o755, 0o600])
  })

  it('leaves just what its patch gives under git apply', () => {
    git(patched, 'apply', path.join(capture.reportDir, 'expectations.patch'))
    expect(snapshot(patched)).toEqual(snapshot(repository))
    expect(git(patched, 'diff', '--summary')).not.toContain('mode change')
  })

  it('leaves tests that pass, and nothing for a second capture', async () => {
    const before = snapshot(repository)
    const again = await ghulTest(repository, ['capture'])
    expect(again.report.tests.filter(({ status }) => status !== 'passed')).toMatchObject([{ status: 'skipped' }])
    expect(again.stdout).toContain('Nothing to capture.')
    expect(again.exitCode).toBe(0)
    // A variant's copy stays for people to look at, and git ignores it.
    git(repository, 'clean', '-fdX')
    expect(snapshot(repository)).toEqual(before)
  })
})
