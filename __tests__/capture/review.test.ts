import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { startCli } from '../support/run-cli.js'
import { writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { expectationsIn, ghulTest, refusalsIn, SUITE } from './support.js'

const questionsIn = (stdout: string) => stdout.split('Accept?').length - 1

describe.concurrent('capture --dry-run', () => {
  it('shows what it would write, and writes none of it', async () => {
    const repository = scriptedRepository({ a: { ...CHANGED, 'warn.expected': 'gone\n' } })
    const before = expectationsIn(repository)
    const run = await ghulTest(repository, ['capture', '--dry-run'])
    expect(run.stdout).toMatch(/^\s*\+ ?new$/m)
    expect(run.stdout).toContain(`would update ${SUITE}/a/run.expected`)
    expect(run.stdout).toContain(`would delete ${SUITE}/a/warn.expected`)
    expect(expectationsIn(repository)).toEqual(before)
  })
})

describe.concurrent('capture --review', () => {
  it('asks once for each group, and writes the files of those that are accepted', async () => {
    const repository = scriptedRepository({ a: CHANGED, b: CHANGED, c: { ...CHANGED, source: 'warn w\nprint new' } })
    writeFiles(repository, scriptedTests({ fresh: 'eprint e', crashes: 'build exit 9' }))
    const run = await ghulTest(repository, ['capture', '--review'], 'y\nwhat\nN\nyes\n')
    expect(questionsIn(run.stdout)).toBe(4)
    expect(expectationsIn(repository)).toEqual({
      'a/run.expected': 'new\n',
      'b/run.expected': 'new\n',
      'c/run.expected': 'new\n',
      'fresh/run.err.expected': 'e\n'
    })
    expect(refusalsIn(run.stdout)).toEqual({
      c: 'warn.expected: not accepted in the review',
      crashes: expect.stringMatching(/^crash/)
    })
    expect(run.exitCode).toBe(1)
  })

  it.each([
    ['q', 'y\nq\ny\n'],
    ['the end of its input', 'y\n']
  ])('keeps the answers so far at %s', async (_, input) => {
    const repository = scriptedRepository({ a: CHANGED, b: CHANGED, c: 'warn w' })
    const run = await ghulTest(repository, ['capture', '--review'], input)
    expect(expectationsIn(repository)).toEqual({ 'a/run.expected': 'new\n', 'b/run.expected': 'new\n' })
    expect(run.exitCode).toBe(1)
  })

  it('keeps an edit that is made while it waits, and the rest of that test', async () => {
    const repository = scriptedRepository({ a: { ...CHANGED, source: 'warn w\nprint new' } })
    const running = startCli(repository, ['capture', '--review'], { env: SCRIPTED_ENV })
    await running.waitFor('Accept?')
    writeFiles(repository, { [`${SUITE}/a/run.expected`]: 'edited\n' })
    running.child.stdin.write('y\ny\n')
    expect(refusalsIn((await running.finished).stdout)).toEqual({ a: expect.stringContaining('has changed since') })
    expect(expectationsIn(repository)).toEqual({ 'a/run.expected': 'edited\n' })
  })

  // Windows has no signals to send.
  it.skipIf(isWindows)('writes nothing after Ctrl-C', async () => {
    const repository = scriptedRepository({ a: CHANGED, b: 'warn w' })
    const running = startCli(repository, ['capture', '--review'], { env: SCRIPTED_ENV })
    await running.waitFor('Accept?')
    running.child.stdin.write('y\n')
    await running.waitFor('Accept?')
    running.child.kill('SIGINT')
    const { exitCode, stdout } = await running.finished
    expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/so far: \n\nCancelled. Nothing is written.\n$/)])
    expect(expectationsIn(repository)).toEqual({ 'a/run.expected': 'old\n' })
  })
})
