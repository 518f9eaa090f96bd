import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { scratch, snapshot } from '../support/scratch.js'
import { HELLO, repositoryWith, run, settings, SUITE } from './support.js'

const suite = () =>
  repositoryWith(
    { build_targets: ['dotnet', 'wasm'] },
    {
      a: HELLO,
      b: { ...HELLO, disabled: '' },
      c: { ...HELLO, ...settings({ check_only: true, build_targets: ['wasm'] }) }
    }
  )

it('--list names each variant, marks what would be skipped, and touches nothing', async () => {
  const repository = suite()
  const before = snapshot(repository)
  const { exitCode, stdout } = await run(repository, ['--list'])
  const lines = stdout.trimEnd().split('\n')
  expect([exitCode, ...lines.map((line) => [/\w\[\w+\]/.exec(line)?.[0], /skip/.test(line)])]).toEqual([
    0,
    ['a[dotnet]', false],
    ['a[wasm]', false],
    ['b[dotnet]', true],
    ['b[wasm]', true],
    ['c[wasm]', false]
  ])
  expect(snapshot(repository)).toEqual(before)
})

it('--commands builds nothing, and writes for each variant a command that builds it later', async () => {
  const repository = suite()
  const file = path.join(scratch(), 'commands.jsonl')
  const { exitCode, log } = await run(repository, ['--commands', file])
  expect(exitCode, log).toBe(0)
  expect(Object.keys(snapshot(repository)).filter((name) => name.includes('binary.'))).toEqual([])

  const commands = fs
    .readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line))
  const named = (name: string) => commands.find(({ test }) => test === `${SUITE}/${name}`)
  expect(named('a[dotnet]')).toMatchObject({ target: 'dotnet', sources: ['test.ghul'], output: 'binary.exe' })
  expect(named('c[wasm]').options).toContain('--type-check')
  expect(Object.keys(named('a[wasm]')).sort().join(' ')).toBe(
    'directory environment executable options output sources target test'
  )

  const { directory, executable, options, sources, output, environment } = named('a[wasm]')
  const cwd = path.resolve(repository, directory)
  const built = spawnSync(executable, [...options, ...sources, '-o', output], {
    cwd,
    env: { ...process.env, ...environment }
  })
  expect(built.stderr.toString()).toBe('*** succeeded ***\n')
  expect(spawnSync(process.execPath, ['binary.mjs'], { cwd }).stdout.toString()).toBe('hi\n')
})
