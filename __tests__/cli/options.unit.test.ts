import * as path from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { addOptions, program, settingsForNames } from '../../src/cli/options.js'
import { scratch } from '../support/scratch.js'

const file = path.join(scratch({ file: '' }), 'file')
const given = (source: string, value: string) => ({ source, value })

const FLAGS: [string[], object][] = [
  [['--tag', 'a', '--tag', 'b'], { tags: ['a', 'b'] }],
  [['--filter', 'a b', '--filter', 'c'], { nameFilters: ['a b', 'c'] }],
  [['--not-tag', 'a'], { notTags: ['a'] }],
  [['--shard', '2/3'], { shard: { index: 2, count: 3 } }],
  [['--failed'], { onlyFailed: true }],
  [['--changed'], { onlyChanged: true, baseRef: 'HEAD' }],
  [['--changed', 'main'], { onlyChanged: true, baseRef: 'main' }],
  [['--unrelated-path', 'a'], { unrelatedPaths: ['a'] }],
  [['--max-failures', '3'], { maxFailures: 3 }],
  [['--compiler-server', 'false'], { noServers: '--compiler-server' }],
  [['--allow-empty'], { allowEmpty: true }],
  [['--config', 'a'], { config: given('--config', 'a') }],
  [['--use-dotnet-build'], { useDotnetBuild: true }],
  [['--processes', '7'], { processes: 7 }],
  [['--timeout', '9'], { timeoutSeconds: 9 }],
  [['--compiler', 'a'], { compiler: given('--compiler', 'a') }],
  [['--compiler-version', '1.2.3'], { compilerVersion: given('--compiler-version', '1.2.3') }],
  [['--runtime-dll', file], { runtimeDll: given('--runtime-dll', file) }],
  [['--references', 'all'], { references: 'all' }],
  [['--ildasm', file], { ildasm: given('--ildasm', file) }],
  [['--dotnet-version', '9.0'], { dotnetVersion: given('--dotnet-version', '9.0') }],
  [['--dotnet-feed', 'http://127.0.0.1'], { dotnetFeed: 'http://127.0.0.1' }],
  [['--known-failures', file], { knownFailures: given('--known-failures', file) }],
  [['--include-disabled'], { includeDisabled: true }],
  [['--pin', 'a@v1'], { pins: ['a@v1'] }],
  [['--releases-url', 'file:///a'], { releasesUrl: 'file:///a' }],
  [['--timings', 'timings.json'], { timingsFile: expect.stringMatching(/timings\.json$/) }],
  [['--precompile', 'false'], { precompile: 'false' }]
]

addOptions()

// --config is checked against the ghul-test.json of the working directory.
const original = process.cwd()
beforeAll(() => process.chdir(scratch({ 'ghul-test.json': '{"default": "a", "configurations": {"a": {}}}' })))
afterAll(() => process.chdir(original))

it.each(FLAGS)('%j reaches the settings', async (args, settings) => {
  program.parse(args, { from: 'user' })
  expect(await settingsForNames([])).toMatchObject(settings)
})

it('has no other flag but those that the commands read themselves', () => {
  const others = program.options.filter(({ long }) => !FLAGS.some(([[flag]]) => flag === long))
  expect(others.map(({ long }) => long)).toEqual([
    '--list',
    '--commands',
    '--watch',
    '--report-dir',
    '--quiet',
    '--verbose',
    '--json'
  ])
})
