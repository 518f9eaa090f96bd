import * as os from 'node:os'
import * as path from 'node:path'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { SetupError } from '../../src/common/errors.js'
import { commandIn } from '../../src/model/settings.js'
import { scratch } from '../support/scratch.js'
import { settingsFrom } from './given.js'

const root = scratch({ 'my tools/ghul.dll': '', 'runtime.dll': '', dotnet: '' })
const dll = path.join(root, 'my tools', 'ghul.dll')
const read = (inputs: Record<string, string> = {}) => settingsFrom(root, inputs)

beforeEach(() => {
  for (const name of Object.keys(process.env)) {
    if (/^(GHUL_(?!TEST_SCRATCH)|(CI|HOST|TARGET|TEST_PROCESSES)$)/.test(name)) vi.stubEnv(name, undefined)
  }
})
afterEach(() => void vi.unstubAllEnvs())

it('needs no input', () => {
  expect(read()).toMatchObject({
    patterns: ['integration-tests'],
    timeoutSeconds: 300,
    host: ['dotnet'],
    target: ['dotnet'],
    references: 'auto',
    precompile: 'auto',
    keepArtifacts: false,
    inCi: false
  })
})

it("reads ghul-test's variables, and lets an input beat each", () => {
  const variables = { TEST_PROCESSES: '3', GHUL_TEST_COMPILER: 'a', TARGET: 'mono', GHUL_RUNTIME_DLL: 'runtime.dll' }
  for (const [name, value] of Object.entries({ ...variables, CI: 'True', GHUL_TEST_KEEP_ARTIFACTS: '0' })) {
    vi.stubEnv(name, value)
  }
  expect(read()).toMatchObject({
    processes: 3,
    compiler: { value: 'a', source: 'GHUL_TEST_COMPILER' },
    target: ['mono'],
    runtimeDll: { value: path.join(root, 'runtime.dll') },
    inCi: true,
    keepArtifacts: true
  })
  expect(read({ processes: '5', 'compiler-version': 'latest', target: 'x -y', 'runtime-dll': dll })).toMatchObject({
    processes: 5,
    compiler: undefined,
    target: ['x', '-y'],
    runtimeDll: { value: dll }
  })
})

it("does not take the machine's name for a launcher", () => {
  vi.stubEnv('HOST', os.hostname())
  expect(read().host).toEqual(['dotnet'])
})

it('takes several tags on a line, since no tag holds a space', () => {
  expect(read({ tags: 'a b\nc', 'not-tags': 'd e' })).toMatchObject({ tags: ['a', 'b', 'c'], notTags: ['d', 'e'] })
})

describe('a bad value', () => {
  it.each([
    ['shard', ['0/2', '3/2', '2', '1/2/3', '-1/2']],
    ['processes', ['0', '1.5', '1e3', 'many']],
    ['timeout', ['0', '-1', '5m', 'Infinity', '9999999']],
    ['references', ['some']],
    ['precompile', ['yes']],
    ['compiler-version', ['36', '../1.0.0']],
    ['dotnet-version', ['net10.0', '10.0.4']],
    ['dotnet-feed', ['feed']],
    ['runtime-dll', ['missing.dll', 'my tools']],
    ['ildasm', ['missing']]
  ])('of %s is refused by name', (name, values) => {
    for (const value of values)
      expect(() => read({ [name]: value })).toThrow(new RegExp(`^${name} must be .*'${value}'`))
  })

  it('is refused when two inputs choose the compiler', () => {
    expect(() => read({ compiler: 'a', 'compiler-version': '1.0.0' })).toThrow('compiler and compiler-version both')
  })

  it('never becomes a number that cannot be used', () => {
    const text = fc.string({ unit: fc.constantFrom(...'0011299//.-e'), minLength: 1, maxLength: 8 })
    const property = fc.property(fc.constantFrom('shard', 'processes', 'timeout'), text, (name, value) => {
      let settings
      try {
        settings = read({ [name]: value })
      } catch (error) {
        return error instanceof SetupError
      }
      const { shard: { index, count } = { index: 1, count: 1 }, processes = 1, timeoutSeconds } = settings
      const whole = [index, count, processes].every((each) => Number.isInteger(each) && each > 0)
      return whole && index <= count && timeoutSeconds > 0 && timeoutSeconds * 1000 < 2 ** 31
    })
    fc.assert(property, { seed: 12, numRuns: 1000 })
  })
})

it('reads any shard', () => {
  const property = fc.property(fc.integer({ min: 1, max: 999 }), fc.nat(999), (index, more) => {
    expect(read({ shard: `${index}/${index + more}` }).shard).toEqual({ index, count: index + more })
  })
  fc.assert(property, { seed: 13 })
})

it.each([
  ['my tools/ghul.dll', [dll]],
  ['dotnet "my tools/ghul.dll" --flag', ['dotnet', dll, '--flag']],
  ['./dotnet other.dll', [path.join(root, 'dotnet'), 'other.dll']]
])('splits the command %s so that it runs from any folder', (command, words) => {
  expect(commandIn(root, command)).toEqual(words)
})
