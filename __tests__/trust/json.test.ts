import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { ghulTest } from '../capture/support.js'
import { oneRun, saying } from '../run/one-run.js'
import { runCli } from '../support/run-cli.js'
import { scratchRepository } from '../support/scratch.js'
import { scriptedRepository } from '../support/scripted.js'

describe('a fault in test.json is marked on its line, in plain words', () => {
  const { failsForGood } = oneRun()
  const FAULTS: [string, number, string][] = [
    ['"weight": "2"', 3, 'weight must be a number, not the text "2".'],
    ['"weight": 0', 3, 'weight must be at least 1, not 0.'],
    ['"library": "yes"', 3, 'library must be true or false, not the text "yes".'],
    [
      '"build_targets": [\n"wasm",\n"jvm"]',
      5,
      'build_targets[1] must be one of "dotnet", "wasm", "llvm", not the text "jvm".'
    ],
    ['"flag": ""', 3, 'flag is not a known key. Correct or remove it. The keys are '],
    ['"flags": ""\n"weight": 1', 4, 'a comma is wanted before "weight": 1.'],
    ['"flags" "-G"', 3, 'a colon is wanted before column 9 of "flags" "-G".'],
    ["'flags': ''", 3, "JSON does not allow 'flags': ''. Keys and texts go in straight double quotes"],
    ['"flags": "-a lib\\dll"', 3, 'a backslash in a text must be doubled'],
    ['"flags": "-G', 3, 'a text lacks its closing double quote.'],
    ['"build_targets": ["wasm"', 4, 'a comma is wanted before }.'],
    ['<<<<<<< HEAD', 3, "it holds a merge conflict's markers."]
  ]
  for (const [text, line, words] of FAULTS) {
    failsForGood(
      text.replaceAll('\n', ' '),
      { source: '', 'test.json': `{\r\n// A comment\r\n${text}\r\n}\r\n` },
      { location: { path: saying('/test.json'), line }, reason: saying(`test.json, line ${line}: ${words}`) }
    )
  }
})

describe.concurrent('a fault in another JSON file takes one line', () => {
  it.for([
    ['ghul-test.json', '{\n"configurations": {', 'line 2: a closing } is wanted before the end of the file.'],
    [
      'ghul-test.json',
      '{ "default": "b", "configurations": {\n"a": { "processes": "2" },\n"b": { "extends": "a" } } }',
      'line 2: processes must be a number, not the text "2".'
    ],
    [
      '.config/dotnet-tools.json',
      '{ "tools": {\n"ghul.compiler": { "version": 1 } } }',
      'line 2: tools.ghul.compiler.version must be a text'
    ]
  ])('%s: %s', async ([file, text, words]) => {
    const run = await ghulTest(scriptedRepository({ a: { source: '', 'test.json': '{}' } }, { [file]: text }))
    expect([run.exitCode, run.stderr.trim().split('\n')], run.log).toEqual([2, [saying(words)]])
  })

  it.for([
    ['global.json', '{ "sdk": {\n"version": 10 } }', 'line 2: sdk.version must be a text in double quotes, not 10.'],
    ['publish/ghul.runtimeconfig.json', '{\n"runtimeOptions": [', 'line 2: a closing ] is wanted']
  ])('%s, which set-up reads', async ([file, text, words]) => {
    const run = await runCli(scriptedRepository({ a: '' }, { 'publish/ghul.dll': '', [file]: text }))
    expect([run.exitCode, run.stderr.trim().split('\n')], run.log).toEqual([
      2,
      [saying(`${path.basename(file)}, ${words}`)]
    ])
  })

  it('ghul-project.json', async () => {
    const workspace = scratchRepository({
      'ghul-test.json': '{ "default": "a", "configurations": { "a": { "build": "ghul-cli" } } }',
      'integration-tests/a/ghul-project.json': '{\n"name": 1 }'
    })
    expect((await runCli(workspace)).log).toContain(
      'ghul-project.json, line 2: name must be a text in double quotes, not 1.'
    )
  })

  it('report.json', async () => {
    const workspace = scriptedRepository({}, { 'reports/report.json': '{\n"version": 1,\n"selection": [' })
    expect((await runCli(workspace, ['merge', 'reports'])).log).toContain('report.json, line 3: a closing ] is wanted')
  })
})
