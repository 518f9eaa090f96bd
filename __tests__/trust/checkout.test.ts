// A checkout may lack what the commit holds, and a commit what the checkout holds.
import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { ghulTest } from '../capture/support.js'
import { saying } from '../run/one-run.js'
import { cloneOf, commit, git, scratch, scratchRepository, writeFiles } from '../support/scratch.js'
import { png, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { act, HELLO, inSuite, warningsOf } from './support.js'

const submodule = (folder: string, ...args: string[]) =>
  git(folder, '-c', 'protocol.file.allow=always', 'submodule', '--quiet', ...args)

function withSubmodule(outer: string, inner: string, at: string) {
  submodule(outer, 'add', inner, at)
  commit(outer)
  return outer
}

const withMore = () =>
  withSubmodule(
    scriptedRepository({ a: HELLO }),
    scratchRepository(scriptedTests({ b: HELLO }, 'more')),
    'integration-tests/shared'
  )

function withLink() {
  const source = scriptedRepository({ a: HELLO }, scriptedTests({ b: HELLO }, 'elsewhere'))
  fs.symlinkSync('../elsewhere', inSuite(source, 'linked'))
  commit(source)
  return source
}

function without(workspace: string, name: string) {
  fs.rmSync(path.join(workspace, name), { recursive: true })
  return workspace
}

function sparse(workspace: string, ...patterns: string[]) {
  git(workspace, 'sparse-checkout', 'set', ...patterns)
  return workspace
}

const twoTests = () => scriptedRepository({ a: HELLO, b: { source: '', 'warn.expected': '' } })

describe.concurrent('a checkout that lacks tests', () => {
  const GAPS: Record<string, [() => string, string]> = {
    'a submodule': [() => cloneOf(withMore()), 'The submodule integration-tests/shared is not checked out'],
    'a submodule of a submodule': [
      () => {
        const clone = cloneOf(withSubmodule(scriptedRepository({ a: HELLO }), withMore(), 'integration-tests/outer'))
        submodule(clone, 'update', '--init')
        return clone
      },
      'The submodule integration-tests/outer/integration-tests/shared is not'
    ],
    'a submodule that an earlier job left at an older commit': [
      () => {
        const workspace = withMore()
        commit(inSuite(workspace, 'shared'), scriptedTests({ c: HELLO }, 'more'))
        commit(workspace)
        git(inSuite(workspace, 'shared'), 'checkout', '--quiet', 'HEAD~')
        return workspace
      },
      'The submodule integration-tests/shared is at another commit'
    ],
    'a submodule, in an archive without git': [
      () => without(cloneOf(withMore()), '.git'),
      'The submodule integration-tests/shared is not'
    ],
    'a folder outside the sparse checkout': [
      () => sparse(twoTests(), 'integration-tests/a'),
      'The sparse checkout leaves out integration-tests/b,'
    ],
    'a folder outside a partial clone with a sparse index': [
      () => {
        const source = twoTests()
        git(source, 'config', 'uploadpack.allowFilter', 'true')
        const clone = cloneOf(source, '--no-local', '--filter=tree:0', '--sparse')
        git(clone, 'sparse-checkout', 'set', '--sparse-index', 'integration-tests/a')
        return clone
      },
      'The sparse checkout leaves out integration-tests/b,'
    ],
    'an expectation outside the sparse checkout': [
      () => sparse(twoTests(), '--no-cone', '/*', '!warn.expected'),
      'The sparse checkout leaves out integration-tests/b/warn.expected,'
    ],
    'the tool manifest outside the sparse checkout': [
      () => sparse(scriptedRepository({ a: HELLO }, { '.config/dotnet-tools.json': '{}' }), 'integration-tests'),
      'The sparse checkout leaves out .config/dotnet-tools.json,'
    ],
    'a submodule in whose folder a step has put something': [
      () => {
        const clone = cloneOf(withMore())
        writeFiles(inSuite(clone, 'shared'), { 'obj/restored': '' })
        return clone
      },
      'The submodule integration-tests/shared is not'
    ],
    'what export-ignore keeps out of an archive': [
      () => {
        const source = twoTests()
        const rules = [
          '/integration-tests/b',
          '*.png.expected',
          '/docs',
          '.github',
          '*.md',
          'integration-tests/notes.txt'
        ]
        commit(source, { '.gitattributes': rules.map((rule) => `${rule} export-ignore\n`).join('') })
        const unpacked = scratch()
        git(source, 'archive', '--output', path.join(unpacked, 'archive.tar'), 'HEAD')
        execFileSync('tar', ['-xf', 'archive.tar'], { cwd: unpacked })
        return unpacked
      },
      'export-ignore keeps integration-tests/b and *.png.expected out of it'
    ],
    'a test that a step removed': [
      () => without(twoTests(), 'integration-tests/b'),
      'The commit holds integration-tests/b, which the workspace lacks'
    ],
    'an expectation that a step removed': [
      () => without(twoTests(), 'integration-tests/b/warn.expected'),
      'The commit holds integration-tests/b/warn.expected,'
    ],
    'the target of a link': [() => without(withLink(), 'elsewhere'), 'The link integration-tests/linked leads nowhere'],
    'support for links': [
      () => cloneOf(withLink(), '--config', 'core.symlinks=false'),
      'The link integration-tests/linked is checked out as a plain file'
    ]
  }

  it.for(Object.keys(GAPS))('names %s', async (name) => {
    const [checkout, words] = GAPS[name]
    const run = await act(checkout())
    expect([run.exitCode, warningsOf(run)], run.log).toMatchObject([0, [{ message: saying(words) }]])
    expect(run.summary).toContain('WARNING')
  })

  it('says nothing of a submodule that is excluded, or lies outside the tests', async () => {
    const source = withSubmodule(withMore(), scratchRepository({ file: '' }), 'vendor')
    const run = await act(cloneOf(source), { inputs: { tests: 'integration-tests\n!integration-tests/shared' } })
    expect([run.exitCode, run.annotations]).toEqual([0, []])
  })
})

describe.concurrent('a file that git ignores', () => {
  const IGNORING = { '.gitignore': '*.png*\n' }
  const IGNORED = 'git ignores integration-tests/plot/plot.png.expected (.gitignore:1: *.png*)'

  function withNewImageTest() {
    const repository = scratchRepository(IGNORING)
    writeFiles(repository, scriptedTests({ plot: 'png plot.png ff0000' }))
    return repository
  }

  it('is named by the capture that writes it, and by later runs', async () => {
    const repository = withNewImageTest()
    expect((await ghulTest(repository, ['capture'])).log).toContain(IGNORED)
    expect(warningsOf(await act(repository))).toMatchObject([
      { file: 'integration-tests/plot/plot.png.expected', message: saying(IGNORED) }
    ])
  })

  it("is named by the action's capture", async () => {
    expect((await act(withNewImageTest(), { inputs: { capture: 'files' } })).log).toContain(IGNORED)
  })

  it('is not named once git tracks it', async () => {
    const plot = { source: 'png plot.png ff0000', 'plot.png.expected': png('ff0000') }
    const repository = scriptedRepository({ plot })
    commit(repository, IGNORING)
    const run = await act(repository)
    expect([run.exitCode, run.annotations]).toEqual([0, []])
  })
})

it.skipIf(isWindows)('costs a green run a few calls of git, however many tests it has', async () => {
  const trace = path.join(scratch(), 'trace')
  const tests = Object.fromEntries([...'abcdef'].map((name) => [name, { source: '', ghulflags: '--library' }]))
  const run = await act(scriptedRepository(tests), { env: { GIT_TRACE: trace } })
  const calls = fs.readFileSync(trace, 'utf8').match(/(?<=built-in: git )\S+/g)
  // Whose checkout it is, the commit's name, what git tracks, and what has changed, which runs first.
  expect([run.exitCode, calls?.sort()]).toEqual([0, ['diff', 'diff', 'ls-files', 'rev-parse', 'rev-parse']])
})
