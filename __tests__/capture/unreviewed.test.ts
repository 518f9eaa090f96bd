import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { startCli } from '../support/run-cli.js'
import { cloneOf, commit, git, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { expectationsIn, ghulTest, refusalsIn, SUITE } from './support.js'

const changed = (file: string) => expect.stringContaining(`${file} has changed since the test ran`)

describe.concurrent('capture refuses', () => {
  it('the results of sources and inputs that have changed, unless forced', async () => {
    const repository = scriptedRepository({
      edited: CHANGED,
      added: CHANGED,
      data: { ...CHANGED, 'files/words.txt': 'one\n' },
      crlf: { ...CHANGED, source: 'print new\n' },
      writes: { ...CHANGED, source: 'write log.txt x\nwrite other.txt x\nprint new', 'log.txt': '' }
    })
    const from = ['capture', '--from', (await ghulTest(repository)).reportDir]
    const clone = cloneOf(repository)
    writeFiles(path.join(clone, SUITE), {
      'edited/test.ghul': 'print other',
      'added/run.args': 'x',
      'data/files/words.txt': 'two\n',
      'crlf/test.ghul': 'print new\r\n'
    })
    expect(refusalsIn((await ghulTest(clone, from)).stdout)).toEqual({
      edited: changed('test.ghul'),
      added: changed('run.args'),
      data: changed('files/words.txt')
    })
    expect(Object.values(expectationsIn(clone)).filter((text) => text === 'old\n')).toHaveLength(3)
    expect((await ghulTest(clone, [...from, '--force'])).exitCode).toBe(0)
  })

  it('a test that is edited while the review waits', async () => {
    const repository = scriptedRepository({ a: CHANGED, b: CHANGED })
    const running = startCli(repository, ['capture', '--review'], { env: SCRIPTED_ENV })
    await running.waitFor('Accept?')
    writeFiles(path.join(repository, SUITE), { 'a/test.ghul': 'print other', 'b/fail.expected': '' })
    running.child.stdin.write('y\n')
    expect(refusalsIn((await running.finished).stdout)).toEqual({
      a: changed('test.ghul'),
      b: changed('fail.expected')
    })
  })

  it('an argument that an option has taken for its value', async () => {
    const repository = scriptedRepository({ loops: CHANGED, other: CHANGED })
    const before = expectationsIn(repository)
    const mistakes = [
      ['--changed', `${SUITE}/loops`],
      ['--changed', 'loops'],
      ['--not-tag', `${SUITE}/loops`],
      ['--report-dir', '--dry-run'],
      ['--accept', 'loops']
    ]
    for (const args of mistakes) {
      const { exitCode, stderr } = await ghulTest(repository, ['capture', ...args])
      expect([exitCode, stderr]).toEqual([2, expect.stringContaining(args[1] ?? '')])
    }
    expect(expectationsIn(repository)).toEqual(before)
  })

  it('a broken build of a moved or copied test, and says so when a new test expects one', async () => {
    const repository = scriptedRepository({
      moves: { source: 'print a', 'run.expected': 'a\n' },
      original: { source: 'print b\nprint c', 'run.expected': 'b\nc\n' }
    })
    writeFiles(repository, scriptedTests({ copy: 'print b\nprint c\nerror no', fresh: 'error meant' }))
    const first = await ghulTest(repository, ['capture', 'copy', 'fresh'])
    expect(refusalsIn(first.stdout)).toEqual({ copy: expect.stringMatching(/may be \S+original.*--force/) })
    expect(first.stdout).toContain(`${SUITE}/fresh now expects its build to fail`)

    git(repository, 'mv', `${SUITE}/moves`, `${SUITE}/moved`)
    fs.rmSync(path.join(repository, SUITE, 'moved/run.expected'))
    writeFiles(repository, { [`${SUITE}/moved/test.ghul`]: 'error broken' })
    const forced = { moved: expect.stringContaining('--force') }
    expect(refusalsIn((await ghulTest(repository, ['capture', 'moved'])).stdout)).toEqual(forced)
    commit(repository)
    expect(refusalsIn((await ghulTest(repository, ['capture', 'moved'])).stdout)).toEqual(forced)
    expect(expectationsIn(repository, `${SUITE}/moved`)).toEqual({})
  })

  it.skipIf(isWindows)('a link that git has checked out as a plain file', async () => {
    const repository = scriptedRepository({ a: 'print new' }, { 'shared.txt': 'old\n' })
    fs.symlinkSync('../../shared.txt', path.join(repository, SUITE, 'a/run.expected'))
    commit(repository)
    const clone = cloneOf(repository, '--config', 'core.symlinks=false')
    const { stdout, reportDir } = await ghulTest(clone)
    expect(fs.existsSync(path.join(reportDir, 'expectations.patch')), stdout).toBe(false)
    expect(stdout).not.toContain('--accept')
    expect(refusalsIn((await ghulTest(clone, ['capture', '--force'])).stdout)).toEqual({
      a: expect.stringContaining('run.expected is a link')
    })
    expect(expectationsIn(clone)).toEqual({ 'a/run.expected': '../../shared.txt' })
  })
})
