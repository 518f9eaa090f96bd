import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { expectationsIn } from '../capture/support.js'
import { assemble, ildasm, ILDASM_VERSIONS } from '../support/il.js'
import { runCli, statuses } from '../support/run-cli.js'
import { scratch, type Files } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { configuration } from '../toolchain/fixtures.js'
import { differs, including, oneRun, PASSED, saying } from './one-run.js'

// One range, of the offsets from 1 up to 3.
const MARK = `.custom instance void [System.Runtime]Ghul.Internal.IL_OUTPUT_ATTRIBUTE::.ctor(string[], int32[], int32[], int32[])
  = (01 00  01 00 00 00 01 61  01 00 00 00 01 00 00 00  01 00 00 00 03 00 00 00  01 00 00 00 01 00 00 00  00 00)`

/** A library whose scripted build puts an assembly from the real ilasm in the place of its binary. */
function library(files: Files, attribute = ''): () => Files {
  return () => ({
    source: `build js fs.copyFileSync('assembly', 'binary.exe'); console.error('*** succeeded ***'); process.exit(0)`,
    ghulflags: '--library',
    assembly: fs.readFileSync(
      assemble(`.assembly extern System.Runtime {} .assembly binary {}
        .class public Ns.A extends [System.Runtime]System.Object {
          .field public int32 x
          .method public static void f() { ${attribute} nop ldc.i4.7 pop ret }
        }`)
    ),
    ...files
  })
}

const RANGE = library({ 'il.expected': 'ldc.i4.7\npop\n', 'il.item': 'Ns.A::x' }, MARK)

describe('with the real ildasm', () => {
  const { test, fails, failsForGood } = oneRun(() => ({ env: { GHUL_TEST_ILDASM: ildasm() } }))

  test('marked ranges come before il.item, and nothing is left', RANGE, (outcome) =>
    expect(outcome).toMatchObject({ ...PASSED, added: [] })
  )
  test(
    'the whole assembly is dumped, the same each time',
    library({ 'il.expected': 'old\n' }),
    ({ failures, read }) => {
      expect(failures).toMatchObject([differs('il.expected')])
      expect(read('il.out')).toMatch(
        /^\.class public auto ansi Ns\.A[^]*int32 x[^]*ldc\.i4\.7[^]*end of class Ns\.A\n$/
      )
    }
  )
  test('il.item narrows the dump', library({ 'il.expected': 'old\n', 'il.item': '\ufeffNs.A::f\r\n' }), ({ read }) => {
    expect(read('il.out')).toContain('ldc.i4.7')
    expect(read('il.out')).not.toMatch(/int32 x|MVID|Image base|PARTIAL/)
  })
  fails('a changed instruction shows', library({ 'il.expected': 'ldc.i4.8\npop\n' }, MARK), {
    diff: including('-ldc.i4.8', '+ldc.i4.7')
  })
  failsForGood('il.item must name something', library({ 'il.expected': 'old\n', 'il.item': 'Ns.B' }), {
    kind: 'disassembly',
    reason: saying("'Ns.B'")
  })
  failsForGood(
    'a binary that is no assembly is a crash',
    { source: '', 'il.expected': 'old\n' },
    { kind: 'crash', step: 'disassembler' }
  )
})

it('each ildasm is fetched only when a selected test needs it, as one that builds again does', async () => {
  const { source, assembly } = RANGE()
  const repository = scriptedRepository({
    plain: '',
    il: RANGE(),
    mended: { source, assembly, 'test.json': '{"library": true}', 'fail.expected': '', 'il.expected': '' },
    disabled: { ...RANGE(), disabled: '' }
  })
  const packages = scratch()
  const env = { ...SCRIPTED_ENV, GHUL_TEST_ILDASM: undefined, NUGET_PACKAGES: packages }

  const without = await runCli(repository, ['integration-tests/plain', 'integration-tests/disabled'], { env })
  expect([without.exitCode, fs.readdirSync(packages)]).toEqual([0, []])

  const needing = await runCli(repository, ['capture'], { env })
  expect([needing.exitCode, statuses(needing)['integration-tests/il']], needing.log).toEqual([0, 'passed'])
  expect(expectationsIn(repository, 'integration-tests/mended')).toEqual({ 'il.expected': 'ldc.i4.7\npop\n' })
  const fetched = fs.readdirSync(packages)
  expect(fetched).toEqual([expect.stringMatching(/ildasm$/)])
  expect(fs.readdirSync(path.join(packages, fetched[0])).sort()).toEqual(ILDASM_VERSIONS)
  expect(needing.stdout).toContain("version 11.0.0, as the tests' ghul-test uses")
})

it("the configuration's ildasm is found from its own folder, and must exist", async () => {
  const repository = scriptedRepository({ il: RANGE() }, configuration({ ildasm: 'tools/' + path.basename(ildasm()) }))
  const env = { ...SCRIPTED_ENV, GHUL_TEST_ILDASM: undefined }
  const run = () => runCli(path.join(repository, 'integration-tests'), ['il'], { env })
  expect(await run()).toMatchObject({ exitCode: 2, stderr: saying("named by configuration 'ci'") })

  fs.cpSync(path.dirname(ildasm()), path.join(repository, 'tools'), { recursive: true })
  const { toolchain, tests } = (await run()).report
  expect(tests).toMatchObject([PASSED])
  expect(toolchain.find(({ name }) => name === 'ildasm')?.value).toContain(path.join(repository, 'tools'))
})
