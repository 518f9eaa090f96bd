import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { EXE } from '../../src/toolchain/sdk/dotnet.js'
import { globalJsonConstraint, versionConstraint } from '../../src/toolchain/sdk/version.js'
import { setUpDotnet } from '../support/dotnet.js'
import { scratch, writeFiles } from '../support/scratch.js'

const VERSIONS = [
  '8.0.100',
  '8.0.404',
  '9.0.100',
  '9.0.105',
  '9.0.203',
  '9.0.210',
  '9.1.100',
  '10.0.100-rc.1',
  '10.0.100'
]
const POLICIES = [
  'patch',
  'feature',
  'minor',
  'major',
  'latestPatch',
  'latestFeature',
  'latestMinor',
  'latestMajor',
  'disable'
]

it('picks the SDK that the real dotnet picks for a global.json', async () => {
  const { root } = await setUpDotnet()
  const copy = scratch()
  for (const name of [`dotnet${EXE}`, 'host'])
    fs.cpSync(path.join(root, name), path.join(copy, name), { recursive: true, dereference: true })

  const sdk = fc.record(
    { version: fc.constantFrom(...VERSIONS), rollForward: fc.constantFrom(...POLICIES), allowPrerelease: fc.boolean() },
    { requiredKeys: ['version'] }
  )
  const agrees = fc.property(sdk, fc.subarray(VERSIONS), (sdk, installed) => {
    fs.rmSync(path.join(copy, 'sdk'), { recursive: true, force: true })
    const empty = installed.map((version) => [`sdk/${version}/dotnet.dll`, ''])
    writeFiles(copy, { ...Object.fromEntries(empty), 'global.json': `// pinned\n${JSON.stringify({ sdk })}` })
    const env = { ...process.env, COREHOST_TRACE: '1', DOTNET_MULTILEVEL_LOOKUP: '0' }
    const { stderr } = spawnSync(path.join(copy, `dotnet${EXE}`), ['--version'], { cwd: copy, env, encoding: 'utf8' })
    const picked = /SDK path resolved to \[.*[/\\](.+)\]/.exec(stderr)?.[1]
    expect(globalJsonConstraint(copy)?.rank(installed)[0]).toBe(picked)
  })
  fc.assert(agrees, { seed: 1, numRuns: 200 })
})

it.each([
  ['9', '9.1.100'],
  ['9.x', '9.1.100'],
  ['9.0', '9.0.210'],
  ['9.0.x', '9.0.210'],
  ['9.0.1xx', '9.0.105'],
  ['9.0.203', '9.0.203'],
  ['10.0.100-rc.1', '10.0.100-rc.1'],
  ['1', undefined]
])('takes dotnet-version %s to mean %s', (value, best) => {
  expect(versionConstraint({ value, source: 'dotnet-version' }).rank(VERSIONS)[0]).toBe(best)
})
