import { beforeAll, describe, expect, it } from 'vitest'
import { hostOnGitHub } from '../support/hosted.js'
import { runAction } from '../support/run-action.js'
import { cloneOf, git, snapshot, writeFiles, type Files } from '../support/scratch.js'
import { SCRIPTED } from '../support/scripted.js'
import { repositoryWith, run, settings, SUITE } from './support.js'

const BOTH = { build_targets: ['dotnet', 'wasm'] }
const OLD = { 'run.expected': 'old\n' }
const DIFFERS = 'if wasm print W\nif dotnet print D'

/** The expectations below the suite, by test and then by name. Those of the variants' copies are left out. */
function expectationsIn(repository: string): Record<string, Files> {
  const tests: Record<string, Files> = {}
  for (const [file, text] of Object.entries(snapshot(`${repository}/${SUITE}`))) {
    const [, test, name] = /^([^./][^/]*)\/([^/]+\.expected)$/.exec(file) ?? []
    if (test) tests[test] = { ...tests[test], [name]: text }
  }
  return tests
}

/** A test, and its expectations after a capture. */
const CASES: Record<string, [Files, Files]> = {
  'changes a shared file when all agree': [{ source: 'print new', ...OLD }, { 'run.expected': 'new\n' }],
  'writes a per-target file for the one that differs': [
    { source: 'if wasm print W\nif dotnet print old', ...OLD },
    { ...OLD, 'run.wasm.expected': 'W\n' }
  ],
  'writes per-target files when they change in different ways': [
    { source: DIFFERS, ...OLD },
    { ...OLD, 'run.dotnet.expected': 'D\n', 'run.wasm.expected': 'W\n' }
  ],
  'updates a per-target file that exists, and the shared one for its only reader': [
    { source: DIFFERS, ...OLD, 'run.wasm.expected': 'old\n' },
    { 'run.expected': 'D\n', 'run.wasm.expected': 'W\n' }
  ],
  'keeps an empty per-target file where none would mean the shared one': [
    { source: 'if dotnet print old', ...OLD, 'run.wasm.expected': 'W\n' },
    { ...OLD, 'run.wasm.expected': '' }
  ],
  'gives a shared fail.expected to the target that still fails': [
    {
      source: 'if wasm error no\nprint hi',
      'fail.expected': '',
      'err.wasm.expected': 'test.ghul: 1,1..1,17: error: no\n'
    },
    { 'fail.wasm.expected': '', 'err.wasm.expected': 'test.ghul: 1,1..1,17: error: no\n', 'run.expected': 'hi\n' }
  ]
}
const TESTS = Object.fromEntries(Object.entries(CASES).map(([name, [files]]) => [name, files]))

describe('a capture across targets', () => {
  let original: string
  let captured: string
  beforeAll(async () => {
    original = repositoryWith(BOTH, TESTS)
    captured = cloneOf(original)
    const { exitCode, log } = await run(captured, ['capture'])
    expect(exitCode, log).toBe(0)
  })

  it.each(Object.keys(CASES))('%s', (name) => {
    const { 'run.dotnet.expected': own, ...found } = expectationsIn(captured)[name]
    // Where only dotnet runs a program, its output may stand in either file.
    const isEither = own !== undefined && 'fail.wasm.expected' in found
    expect(isEither ? { ...found, 'run.expected': own } : expectationsIn(captured)[name]).toEqual(CASES[name][1])
  })
  it('leaves a suite that passes', async () => expect((await run(captured)).exitCode).toBe(0))

  it("is the same as a patch, as a pull request and as the action's files", async () => {
    const [workspace, patched] = [cloneOf(original), cloneOf(original)]
    git(workspace, 'remote', 'remove', 'origin')
    const github = await hostOnGitHub(workspace)
    const { outputs, reportDir } = await runAction(workspace, {
      github,
      inputs: { ...SCRIPTED, capture: 'pull-request' }
    }).finally(() => github.close())
    git(patched, 'apply', outputs.patch)
    const proposed = cloneOf(github.gitDirectory, '--branch', github.pulls[0].head)
    const written = cloneOf(original)
    await runAction(written, { inputs: { 'merge-reports': reportDir, capture: 'files' } })

    for (const each of [patched, proposed, written]) expect(expectationsIn(each)).toEqual(expectationsIn(captured))
    expect(git(proposed, 'ls-files')).not.toContain('.targets')
  })
})

it('never changes a shared file for a target that did not run, crashed or was flaky', async () => {
  const tests = {
    unrun: { source: 'print new', ...OLD, ...settings({ build_targets: ['dotnet', 'llvm'] }) },
    crashed: { source: 'if wasm crash\nprint new', ...OLD },
    flaky: { source: 'if wasm once warn w\nif wasm print old\nif dotnet print new', ...OLD }
  }
  const repository = repositoryWith({ ...BOTH, run_targets: ['dotnet', 'wasm'] }, tests)
  expect((await run(repository, ['capture'])).exitCode).toBe(1)
  const { unrun, crashed, flaky } = expectationsIn(repository)
  expect(unrun).toEqual({ ...OLD, 'run.dotnet.expected': 'new\n' })
  for (const files of [crashed, flaky]) expect({ ...files, 'run.dotnet.expected': undefined }).toEqual(OLD)
})

it('gives a new test one shared file where its targets agree', async () => {
  const repository = repositoryWith(BOTH, {})
  writeFiles(repository, { [`${SUITE}/new/test.json`]: '{}', [`${SUITE}/new/test.ghul`]: 'print hi\nif wasm eprint E' })
  expect((await run(repository, ['capture'])).exitCode).toBe(0)
  expect(expectationsIn(repository)).toEqual({ new: { 'run.expected': 'hi\n', 'run.err.wasm.expected': 'E\n' } })
})

it('never accepts a build that fails for a cause that no expectation would hold', async () => {
  const rejects = { source: 'error no', 'fail.expected': '', 'err.expected': 'test.ghul: 1,1..1,9: error: no\n' }
  // With no library there is no loader.
  const keys = { build_targets: ['wasm'], targets: {} }
  const repository = repositoryWith(keys, { mistyped: { ...rejects, ...settings({ flags: '--debgu' }) } })
  writeFiles(repository, { [`${SUITE}/new/test.json`]: '{}', [`${SUITE}/new/test.ghul`]: 'print hi' })
  const before = expectationsIn(repository)
  const { exitCode, log } = await run(repository, ['capture', '--force'])
  expect([exitCode, expectationsIn(repository)]).toEqual([1, before])
  expect(log).toMatch(/fails only with "error: unknown option: --debgu"/)
  expect(log).toMatch(/fails only with "error: a wasm executable needs --wasm-loader"/)
})
