import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { PROJECT } from '../support/cached-build.js'
import { runCli } from '../support/run-cli.js'
import { snapshot } from '../support/scratch.js'
import { buildStandIn } from '../support/stand-in.js'
import { CAN_LINK, GHUL_LLVM, HOSTS, runtimeCheckout, writeHosts } from '../support/targets.js'
import { HELLO, NEEDS_CC, RECORD, repositoryWith, settings, startOf, suiteUnder, verdicts } from './support.js'

const BINARIES = { wasm: 'binary.wasm', llvm: 'binary.exe' }

for (const target of ['wasm', 'llvm'] as const) {
  describe.skipIf(target === 'llvm' && !CAN_LINK)(
    `a real ${target === 'llvm' ? `executable ${NEEDS_CC}` : 'module'}`,
    () => {
      const { test } = suiteUnder({ build_targets: [target], optimise: 1 })
      const passes = { [target]: 'passed' }

      test(
        'gets its arguments and input, and is judged on both streams and its status',
        {
          source: 'args\necho\neprint oh\nexit 4',
          ...{ 'run.args': 'a b\n\n--c\n', 'run.in': 'ū\n' },
          ...{ 'run.expected': 'a b||--c\nū\n', 'run.err.expected': 'oh\n', 'run.exit.expected': '4\n' }
        },
        passes
      )
      test(
        'is started by its absolute path in a fixture',
        { source: 'cat data', 'fixture/data': 'hi\n', 'run.expected': 'hi\n' },
        passes
      )
      test('is not run as a library', { source: 'print unseen', ...settings({ library: true }) }, passes)
      test(
        'is built and run again once formatted',
        { ...HELLO, source: '  print hi\n', 'format.expected': 'print hi\n' },
        passes
      )
      test('fails as a crash, which cannot be captured', { source: 'crash' }, { [target]: 'crash' }, ({ results }) =>
        expect(results[0].proposal).toBeUndefined()
      )
      test(
        'is kept when it fails, with no runtime library beside it',
        { source: 'print hi' },
        { [target]: 'snapshot' },
        ({ copy }) => {
          const binary = fs.readFileSync(path.join(copy(target), BINARIES[target]))
          expect(WebAssembly.validate(binary)).toBe(target === 'wasm')
          expect(binary.includes(0)).toBe(true)
          expect(fs.readdirSync(copy(target))).not.toContain('ghul-runtime.dll')
        }
      )
      test(
        'has the il.out that its flags ask for compared',
        {
          source: '',
          'il.expected': 'other\n',
          ...settings({ flags: `${target === 'wasm' ? '--wat' : '--llvm-output'} il.out` })
        },
        { [target]: 'snapshot' },
        ({ results }) => expect(JSON.stringify(results[0].failures)).toMatch(/\(module|void entry/)
      )
      for (const [whose, keys, level] of [
        ["the configuration's", {}, '1'],
        ['its own', { optimise: 0 }, '0']
      ] as const) {
        test(`is given ${whose} optimise only for llvm`, { source: RECORD, ...settings(keys) }, passes, ({ copy }) => {
          const { args } = startOf(copy(target))
          expect(args.filter((_, index) => args[index - 1] === '--optimise')).toEqual(target === 'llvm' ? [level] : [])
        })
      }
      if (target === 'wasm') {
        const externs = { 'externs.mjs': 'export const answer = () => 42', 'run.expected': '42\n' }
        test('calls the functions of externs.mjs', { source: 'extern answer', ...externs }, passes)
      }
    }
  )
}

describe('wasm_host', () => {
  const { test } = suiteUnder({ build_targets: ['wasm', 'dotnet'], wasm_host: HOSTS.wasm }, {}, writeHosts)
  test(
    'is given the module and its arguments, and runs nothing else',
    {
      source: 'args',
      'run.args': 'a\nb\n',
      'run.expected': 'a|b\n',
      'run.err.expected': '',
      'run.err.wasm.expected': 'run by the wasm host\n'
    },
    { wasm: 'passed', dotnet: 'passed' }
  )
})

it(`runs the samples on every target with the stand-in that compiles; llvm ${NEEDS_CC}`, async () => {
  const targets = ['dotnet', 'wasm', ...(CAN_LINK ? ['llvm'] : [])]
  const names = ['control-flow', 'recursion']
  const sample = (name: string) => {
    const { 'test.ghul': source, 'run.expected': output } = snapshot(path.join(PROJECT, 'integration-tests', name))
    return [name, { source, 'run.expected': output }]
  }
  const keys = { build_targets: targets, compiler: { path: buildStandIn().dll }, processes: 1 }
  const repository = repositoryWith(keys, Object.fromEntries(names.map(sample)), runtimeCheckout('ghul'))
  const ran = await runCli(repository, [], { env: { GHUL_LLVM } })
  const expected = names.flatMap((name) => targets.map((target) => [`${name}[${target}]`, 'passed']))
  expect(verdicts(ran), ran.log).toEqual(Object.fromEntries(expected))
})
