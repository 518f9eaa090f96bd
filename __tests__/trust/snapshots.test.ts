// What belongs to the machine or the job must not reach a snapshot, and a snapshot must be what it seems.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { expectationsIn, ghulTest, refusalsIn } from '../capture/support.js'
import { oneRun, saying } from '../run/one-run.js'
import { runCli } from '../support/run-cli.js'
import { cloneOf, commit, git, scratch, scratchRepository } from '../support/scratch.js'
import { CHANGED, png, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { act, HELLO, inSuite, needLfs, resultOf, sparseFile } from './support.js'

const printing = (expression: string, expected: string) => ({
  source: `js const root = require('path').resolve('../..'); console.log(${expression})`,
  'run.expected': `${expected}\n`
})

describe.skipIf(isWindows)('in what a program prints', () => {
  const [cache, packages, temp] = [scratch(), scratch(), scratch()]
  const { passes } = oneRun({
    env: {
      RUNNER_TOOL_CACHE: cache,
      RUNNER_TEMP: temp,
      NUGET_PACKAGES: packages,
      FORCE_COLOR: '1',
      DOTNET_CLI_UI_LANGUAGE: 'de',
      LC_ALL: 'en_GB.ISO-8859-1'
    }
  })
  const isKept = (before: string, after: string) => ({
    source: `js const root = require('path').resolve('../..'); console.log('${before}' + root + '${after}')`,
    'run.check': `#!/bin/sh\ngrep -qxF "${before}$(cd ../.. && pwd -P)${after}" "$1"\n`
  })

  passes("the checkout's path stays inside an address", isKept('https://example.org', '/status'))
  passes('it stays after an address in brackets', isKept('http://[::1]', '/status'))
  passes('it stays after a placeholder', isKept('{base}', '/file'))
  passes("the job's temp folder has a name", printing(`'${temp}/a'`, '<runner-temp>/a'))
  passes('it stays inside a longer path', isKept('/mnt', '/file'))
  passes('it stays before a space in a longer name', isKept('', ' (1)/file'))
  passes('it stays at the start of a longer name', isKept('', '-old/file'))
  passes(
    'it is replaced where a path starts',
    printing('`at ${root}/a, "${root}/b" -I${root}/c`', 'at ../../a, "../../b" -I../../c')
  )
  passes("the test's folder is replaced with nothing after it", printing('`in ${process.cwd()}`', 'in .'))
  passes('a folder is replaced before another path', printing('root, process.cwd(), root + "/a"', '../.. . ../../a'))
  passes('the tool cache has a name', printing(`'${cache}/a'`, '<tool-cache>/a'))
  passes("NuGet's folder has a name", printing(`'${packages}/a'`, '<packages>/a'))
  passes("a fixture's copy has a name", {
    ...printing('process.cwd() + "/a"', 'fixture/a'),
    'test.json': '{}',
    'fixture/a': ''
  })
  passes(
    "the job's colours, language and character set play no part",
    printing('1, process.env.DOTNET_CLI_UI_LANGUAGE, process.env.LC_ALL', '1 undefined en_GB.UTF-8')
  )
})

describe.concurrent('what is read', () => {
  it.skipIf(isWindows)('is relative to a checkout that has no .git, too', async () => {
    const run = await act(scratch(scriptedTests({ a: printing('root + "/file"', '../../file') })))
    expect(run.exitCode, run.log).toBe(0)
  })

  it('is never an unfetched LFS pointer', async (context) => {
    needLfs(context)
    const source = scratchRepository({
      '.gitattributes': 'integration-tests/*/*.* filter=lfs -text\ntest.ghul -filter\n'
    })
    git(source, 'lfs', 'install', '--local', '--skip-repo')
    const tests = {
      image: { source: 'png plot.png ff0000', 'plot.png.expected': png('ff0000') },
      text: HELLO,
      input: { source: 'echo', 'run.in': 'hi\n' },
      data: { source: 'cat table.csv', 'table.csv': '1,2\n' },
      crash: { source: "js JSON.parse(fs.readFileSync('data.json'))\n", 'data.json': '{}', 'run.expected': '' },
      shared: 'cat ../data/table.csv',
      source: { 'stored.ghul': 'error no', 'fail.expected': '' }
    }
    commit(source, scriptedTests(tests))
    const unfetched = cloneOf(source)
    const before = expectationsIn(unfetched)

    const run = await ghulTest(unfetched, ['capture', '--force'])

    const named = (file: string) => expect.stringMatching(`${file} is a Git LFS pointer.*git lfs pull.*lfs: true`)
    expect(refusalsIn(run.stdout), run.log).toMatchObject({
      data: named('table.csv'),
      shared: saying('run.expected would hold a Git LFS pointer')
    })
    expect(run.report.warnings).toContainEqual(named('crash: data.json'))
    expect(['image', 'text', 'input', 'source'].map((name) => resultOf(run, name)?.failures)).toMatchObject(
      ['plot.png.expected', 'run.expected', 'run.in', 'stored.ghul'].map((file) => [
        { kind: 'invalid', reason: named(file) }
      ])
    )
    expect([run.exitCode, expectationsIn(unfetched)]).toEqual([1, before])
  })

  it('has a limit, in every file of a test', async () => {
    const names = [
      'run.expected',
      'err.expected',
      'a.png.expected',
      'test.ghul',
      'run.in',
      'run.args',
      'ghulflags',
      'tags',
      'run.session',
      'run.check',
      'run.exit.expected',
      'il.expected',
      'disabled'
    ]
    const workspace = scriptedRepository({
      ...Object.fromEntries(names.map((_, index) => [index, HELLO])),
      json: { ...HELLO, 'test.json': '' },
      image: {
        source: "js fs.writeFileSync('a.png', ''); fs.truncateSync('a.png', 700 << 20)",
        'a.png.expected': png('ff0000')
      },
      fine: HELLO
    })
    const large = [...names.map((name, index) => [String(index), name]), ['json', 'test.json']]
    for (const [test, name] of large) sparseFile(inSuite(workspace, test, name), 700)

    const run = await act(workspace)

    for (const [test, name] of [...large, ['image', 'a.png']]) {
      const reason = saying(`${name} has 700 MiB, which is over the limit of 64 MiB`)
      expect(resultOf(run, test)?.failures, name).toMatchObject([{ kind: 'invalid', reason }])
    }
    expect(resultOf(run, 'fine')?.status).toBe('passed')
  })

  it('has a limit in a configuration and in a report', async () => {
    const workspace = scriptedRepository({ a: CHANGED }, { 'reports/report.json': '' })
    sparseFile(path.join(workspace, 'reports/report.json'), 200)
    expect((await runCli(workspace, ['merge', 'reports'])).log).toContain('200 MiB is over the limit of 128 MiB')
    sparseFile(path.join(workspace, 'ghul-test.json'), 700)
    expect((await ghulTest(workspace)).log).toContain('ghul-test.json has 700 MiB, which is over the limit of 64 MiB')
  })

  it.skipIf(isWindows)('is never a device, which has no end', async () => {
    const workspace = scriptedRepository({ a: '' })
    fs.symlinkSync('/dev/zero', inSuite(workspace, 'a/run.in'))
    const run = await runCli(workspace, [], { env: SCRIPTED_ENV })
    expect(resultOf(run, 'a')?.failures).toMatchObject([{ kind: 'invalid', reason: saying('run.in is not a') }])
  })
})
