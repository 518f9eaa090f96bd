import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import type { ActionOptions } from '../support/run-action.js'
import { type Files, scratch, under } from '../support/scratch.js'
import { passing, published, refusal, runtimeConfig, workspaceWith } from './fixtures.js'

/** A script that answers as an installation of .NET with these versions would. */
function installation(sdks: string[], runtime: string): string {
  const root = scratch()
  const listed = sdks.map((version) => `echo '${version} [${root}/sdk]'`).join('; ')
  const script = `#!/bin/sh\nif [ "$1" = --list-sdks ]; then ${listed}; else echo 'Microsoft.NETCore.App ${runtime} [x]'; fi\n`
  fs.writeFileSync(path.join(root, 'dotnet'), script, { mode: 0o755 })
  return root
}

const globalJson = (sdk: object): Files => ({ 'global.json': JSON.stringify({ sdk }) })
const needing = (runtime: string, more?: object) =>
  under('publish', { ...published(''), ...runtimeConfig(runtime, more) })

// The installations are shell scripts.
describe.skipIf(isWindows).concurrent('among installed SDKs', () => {
  const env = {
    PATH: installation(['8.0.100', '8.0.404'], '8.0.11'),
    DOTNET_ROOT: installation(['10.0.200'], '10.0.3')
  }
  const options = (inputs: ActionOptions['inputs']) => ({ inputs: { references: 'none', ...inputs }, env })
  const [old, recent] = [needing('8.0.0'), needing('10.0.0')]
  const rolling = globalJson({ version: '9.0.100', rollForward: 'major' })
  const cases: [string, Files, ActionOptions['inputs'], RegExp][] = [
    ['the newest on the PATH', old, {}, /^8.0.404 \(found on the PATH\)/],
    ['the one global.json pins', { ...old, ...globalJson({ version: '8.0.100' }) }, {}, /^8.0.100 .*global.json/],
    ['one global.json rolls forward to', { ...recent, ...rolling }, {}, /^10.0.200 \(found under DOTNET_ROOT/],
    ['the one dotnet-version names', recent, { 'dotnet-version': '10.0.2xx' }, /^10.0.200 .*dotnet-version.* 10.0.2xx/],
    ['one that can run the compiler', recent, {}, /^10.0.200 /],
    ['one that the compiler rolls forward to', needing('6.0.0', { rollForward: 'Major' }), {}, /^8.0.404 /]
  ]

  it.each(cases)('uses %s', async (_, files, inputs, choice) => {
    const run = await passing(workspaceWith(files), options(inputs))
    const root = choice.source.startsWith('^8') ? env.PATH : env.DOTNET_ROOT
    const given = run.compilers[0].env
    expect(run.chose('.NET SDK')).toMatch(choice)
    expect([given.DOTNET_ROOT, given.PATH?.split(path.delimiter)[0]]).toEqual([root, root])
  })

  it("takes the compiler's runtime from another when global.json pins one without it", async () => {
    const run = await passing(workspaceWith({ ...recent, ...globalJson({ version: '8.0.404' }) }), options({}))
    expect(run.chose('.NET SDK')).toMatch(/^8.0.404 /)
    expect(run.chose('.NET runtime')).toMatch(/^10.0.3 \(needed by the compiler/)
    expect(run.compilers[0].env).toMatchObject(env)
  })

  it('says what was wanted, what was tried and what to do when none will do and the feed is down', async () => {
    const message = await refusal(workspaceWith({ ...old, ...globalJson({ version: '9.0.100' }) }), options({}))
    expect(message).toContain('for global.json (9.0.100, roll-forward patch)')
    expect(message).toContain(`${env.PATH}/dotnet (SDKs 8.0.404, 8.0.100; runtimes 8.0.11)`)
    expect(message).toContain(`${env.DOTNET_ROOT}/dotnet (SDKs 10.0.200`)
    expect(message).toMatch(/Download: http:\/\/127.0.0.1.*releases-index.json could not be read.*dotnet-feed/s)
  })

  const refused: [string, Files, ActionOptions['inputs'], RegExp][] = [
    [
      'demands that conflict',
      globalJson({ version: '8.0.100' }),
      { 'dotnet-version': '10.0' },
      /global.json .* and .*dotnet-version/
    ],
    ['a runtime that none has', needing('9.0.0'), {}, /for the compiler \(.NET 9.0.0\)/],
    ['a partial version', globalJson({ version: '8.0' }), {}, /global.json.*full version/s],
    [
      'an SDK without reference assemblies',
      {},
      { references: 'minimal' },
      /no reference assemblies for .NET 8.0.*references/
    ]
  ]
  it.each(refused)('refuses %s', async (_, files, inputs, message) => {
    expect(await refusal(workspaceWith({ ...old, ...files }), options(inputs))).toMatch(message)
  })
})
