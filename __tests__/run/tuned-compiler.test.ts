import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { compilerTuning } from '../../src/toolchain/compiler/commands.js'
import { assemble } from '../support/il.js'
import { runCli } from '../support/run-cli.js'
import { SCRIPTED_COMPILER, SCRIPTED_ENV, scriptedRepository, type ScriptedTests } from '../support/scripted.js'
import { differs, oneRun, PASSED, saying } from './one-run.js'

/** Only a dll is tuned, so this one passes its arguments and environment on to the scripted compiler. */
function scriptedCompilerDll(): string {
  const list = 'class [System.Collections]System.Collections.Generic.List`1<string>'
  const sequence = 'class [System.Runtime]System.Collections.Generic.IEnumerable`1'
  const child = '[System.Diagnostics.Process]System.Diagnostics.Process'
  const dll = assemble(`
    .assembly extern System.Runtime {} .assembly extern System.Collections {}
    .assembly extern System.Diagnostics.Process {} .assembly binary {}
    .method static int32 Main(string[]) {
      .entrypoint
      ldstr ${JSON.stringify(process.execPath)}
      ldarg.0 newobj instance void ${list}::.ctor(${sequence}<!0>)
      dup ldc.i4.0 ldstr ${JSON.stringify(SCRIPTED_COMPILER)} callvirt instance void ${list}::Insert(int32, !0)
      call class ${child} ${child}::Start(string, ${sequence}<string>)
      dup callvirt instance void ${child}::WaitForExit()
      callvirt instance int32 ${child}::get_ExitCode()
      ret
    }`)
  const runtimeOptions = { framework: { name: 'Microsoft.NETCore.App', version: '10.0.0' } }
  fs.writeFileSync(path.join(path.dirname(dll), 'binary.runtimeconfig.json'), JSON.stringify({ runtimeOptions }))
  return dll
}

const [SETTING = ''] = Object.keys(compilerTuning({}))
const IS_TUNED = `process.env.${SETTING} !== undefined`
const RECORD = `build js fs.appendFileSync('builds', ${IS_TUNED} ? 'tuned ' : 'original ')`
const warns = (condition: string, text: string) =>
  `build js if (${condition}) console.error('test.ghul: 1,1..1,2: warn: ${text}')`

const { state, test, passes } = oneRun(() => ({
  args: ['--compiler', scriptedCompilerDll(), '--precompile', 'false'],
  env: { [SETTING]: undefined }
}))
const disagrees = (test: string) =>
  state.run.report.warnings.some((warning) => warning.startsWith(`${test}: the tuned`))

test('a pass on the tuned compiler stands', RECORD, ({ status, read }) =>
  expect([status, read('builds')]).toEqual(['passed', expect.stringMatching(/^tuned (original )?$/)])
)

passes("the tuning does not reach the test's program", {
  source: `js console.log(${IS_TUNED})`,
  'run.expected': 'false\n'
})

test('a failure is confirmed on the original compiler', `${RECORD}\nbuild exit 2`, ({ failures, read, path }) => {
  expect(failures).toMatchObject([{ kind: 'crash' }])
  expect([read('builds'), disagrees(path)]).toEqual(['tuned original ', false])
})

test(
  'a crash of the tuned compiler alone is a pass, and is reported',
  `build js if (${IS_TUNED}) process.exit(134)`,
  (outcome) => {
    expect(outcome).toMatchObject({ ...PASSED, added: [] })
    expect(disagrees(outcome.path)).toBe(true)
  }
)

test(
  "where both fail differently, the original compiler's result is shown, kept and proposed",
  `${warns(IS_TUNED, 'tuned')}\n${warns(`!(${IS_TUNED})`, 'original')}`,
  ({ failures, proposal, read, path }) => {
    expect(failures).toMatchObject([differs('warn.expected', { findings: [{ after: { message: 'original' } }] })])
    expect([read('warn.sort'), proposal?.changes.length, disagrees(path)]).toEqual([saying('original'), 1, true])
  }
)

test('a test that fails once is flaky, and no fault of the tuning', 'once print a', ({ status, path }) =>
  expect([status, disagrees(path)]).toEqual(['flaky', false])
)

test(
  'nor is one that fails every other time',
  `${RECORD}\njs process.exit(fs.readFileSync('builds', 'utf8').split(' ').length % 2 ? 0 : 1)`,
  ({ status, path }) => expect([status, disagrees(path)]).toEqual(['flaky', false])
)

test(
  'nor one whose first four results happen to follow the tuning',
  "js fs.appendFileSync('runs', 'x'); process.exit([1, 4].includes(fs.statSync('runs').size) ? 1 : 0)",
  ({ status, path }) => expect([status, disagrees(path)]).toEqual(['flaky', false])
)

const runAlone = (tests: ScriptedTests) =>
  runCli(scriptedRepository(tests), ['--compiler', scriptedCompilerDll(), '--precompile', 'false'], {
    env: { ...SCRIPTED_ENV, [SETTING]: undefined }
  })

it('a formatter that differs only when tuned does not make a test flaky', async () => {
  const source = `format js if (${IS_TUNED}) fs.appendFileSync(args.find((word) => word.endsWith('.ghul')), '// x')\n`
  const { report } = await runAlone({ a: { source, 'format.expected': source } })
  expect([report.tests[0].status, report.warnings]).toEqual(['passed', [saying('Tuned: format.expected differs')]])
})

it('a sample of the tuned passes is built again on the original compiler', async () => {
  const run = await runAlone({ a: warns(`!(${IS_TUNED})`, 'lost'), b: warns(`!(${IS_TUNED})`, 'lost') })
  expect(run.report.tests.map(({ status }) => status)).toEqual(['failed', 'failed'])
  expect(run.report.warnings).toEqual(
    Array(2).fill(expect.stringMatching(/\nTuned: passed\nCold: warn.expected differs\n.*lost/))
  )
})

it('each disagreement is in the log', () =>
  expect(state.run.stdout.match(/warning: .* the tuned compiler/g)).toHaveLength(2))
