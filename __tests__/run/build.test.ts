import { describe, expect } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { differs, including, oneRun, saying } from './one-run.js'

const { test, passes, fails, failsForGood } = oneRun()

const ERROR = { source: 'error no', 'fail.expected': '', 'err.expected': 'test.ghul: 1,1..1,9: error: no\n' }
const SHOW_ARGUMENTS = `build js fs.writeFileSync('arguments', args.join(' '))`

describe("the compiler's arguments", () => {
  test(
    'are the flags, the references, the sources in bytewise order and the binary',
    { source: SHOW_ARGUMENTS, ghulflags: '--one\n--two\t3\r\n', 'Z.ghul': '', 'a.ghul': '', '-x.ghul': '' },
    ({ read }) =>
      expect(read('arguments')).toMatch(
        /^--v3 --test-run --one --two 3 --sdk-ref-path .+ \.\/-x.ghul Z.ghul a.ghul test.ghul -o binary.exe$/
      )
  )
  test(
    'come from test.json, with every reference assembly',
    { source: SHOW_ARGUMENTS, 'test.json': '{ "library": true, /* why */ "flags": "--one", }' },
    ({ read }) => expect(read('arguments')).toMatch(/^--v3 --test-run --library --one -a .+System\.Linq\.dll -a /)
  )
})

describe('fail.expected', () => {
  passes('is met by the expected errors', ERROR)
  passes('is met by a check that writes no binary', { source: '', ghulflags: '--type-check', 'fail.expected': '' })
  passes('is met though a fatal line follows from the error', {
    ...ERROR,
    source: 'error no\nbuild eprint test.ghul: 1,1..1,2: fatal: index left has no type'
  })
  passes('is met by check_only', { source: '', 'test.json': '{"check_only": true}', 'fail.expected': '' })
  passes('is met though an earlier run left a binary', { ...ERROR, ghulflags: '--type-check', 'binary.exe': '{}' })
  fails('does not excuse errors that are not expected', { ...ERROR, 'err.expected': '' }, differs('err.expected'))
  fails('fails a test that builds', { source: '', 'fail.expected': '' }, { kind: 'build-succeeded' })
  fails(
    'is needed even when the errors match',
    { source: 'error no', 'err.expected': ERROR['err.expected'] },
    {
      kind: 'build-failed',
      output: saying('error: no')
    }
  )
  fails('is needed when no binary is written', { source: '', ghulflags: '--type-check' }, { kind: 'build-failed' })
})

describe('diagnostics', () => {
  passes('are sorted bytewise, and repeats are kept', {
    source: 'warn 9,1..9,2 b\nwarn 10,1..10,2 a\nwarn 9,1..9,2 b',
    'warn.expected': `test.ghul: 10,1..10,2: warn: a\n${'test.ghul: 9,1..9,2: warn: b\n'.repeat(2)}`
  })
  passes("include the driver's own errors", {
    source: 'build eprint error: ilasm failed\nfail',
    'fail.expected': '',
    'err.expected': 'error: ilasm failed\n'
  })
  passes('leave out other lines, and stdout', 'build eprint a.ghul: 1,1..1,2: info: x\nbuild print a: error: x')
  passes('lose the path of the test and of the checkout', {
    source: `build js console.error(require('path').resolve('a.ghul') + ': warn: see ' + require('path').resolve('../../b'))`,
    'warn.expected': 'a.ghul: warn: see ../../b\n'
  })
  fails('must be none when there is no expectation', 'warn new', differs('warn.expected'))
  const warnings = (count: number) =>
    `build js for (let n = 0; n < ${count}; n++) console.error('test.ghul: 1,1..1,2: warn: ' + n)`
  fails(
    'are listed up to 200',
    warnings(200),
    differs('warn.expected', { findings: Array(200).fill({ change: 'new' }) })
  )
  fails('are left to the diff past that', warnings(201), differs('warn.expected', { findings: [] }))
  fails('must not vanish', { source: '', 'warn.expected': 'test.ghul: 1,1..1,2: warn: x\n' }, differs('warn.expected'))
})

describe('a ghulflags test under a ghul-test.json', () => {
  const configured = oneRun({ files: { 'ghul-test.json': '{"default": "a", "configurations": {"a": {}}}' } })
  const SPACED = { source: 'print a  b', 'run.expected': 'a b\n' }
  configured.fails('is compared exactly', SPACED, differs('run.expected'))
  configured.passes('may ignore space', { ...SPACED, 'ignore-space': '' })
})

describe('a library', () => {
  passes('is not run', { source: 'print unseen', ghulflags: '--library' })
  passes('is not run when test.json says so', { source: 'print unseen', 'test.json': '{"library": true}' })
})

describe('il.out that the compiler wrote', () => {
  passes('meets il.expected', { source: 'il ldc.i4.1\nil ret', 'il.expected': 'ldc.i4.1\nret\n' })
  passes('is compared even when nothing is built', { ...ERROR, source: 'error no\nil ret', 'il.expected': 'ret\n' })
  passes('replaces what an earlier run left', { source: 'il ret', 'il.out': 'stale\n', 'il.expected': 'ret\n' })
  fails('can differ', { source: 'il nop', 'il.expected': 'ret\n' }, differs('il.expected'))
  fails('must be empty without il.expected', 'il nop', differs('il.expected'))
  fails('must exist when nothing is built', { ...ERROR, 'il.expected': 'ret\n' }, differs('il.expected'))
})

describe('a crashed compiler fails even under fail.expected', () => {
  const crashes = (title: string, step: string, cause: string) =>
    failsForGood(
      title,
      { ...ERROR, source: `error no\n${step}` },
      { kind: 'crash', step: 'compiler', cause: saying(cause) }
    )
  crashes('when it is killed', 'build crash', isWindows ? 'exited' : 'SIGKILL')
  crashes('when it exits with 127', 'build exit 127', 'status 127')
  crashes('when it fails with no closing marker', 'build exit 1', 'without printing !!! failed !!!')
  crashes('when it succeeds with no closing marker', 'build exit 0', 'without printing *** succeeded ***')
  crashes('when a pass throws', 'build eprint test.ghul: 1,1..1,2: exception: boom', 'internal error')
  failsForGood(
    'when it gives up with no error to explain that',
    { source: 'build eprint test.ghul: 1,1..1,2: fatal: boom\nfail', 'fail.expected': '' },
    { kind: 'crash', cause: saying('internal error') }
  )
  crashes('when it folds a trace into an error', 'error Boom    at Pass.run()', 'threw an exception')
  crashes('when it prints a bare stack trace', 'build eprint    at Driver.Main.run()', 'threw an exception')
})

describe('format.expected', () => {
  const FORMATTED = { source: '  print hi\n', 'format.expected': 'print hi\n', 'run.expected': 'hi\n' }
  const reformat = (text: string) => ({
    ...FORMATTED,
    'a.ghul': `format js fs.writeFileSync('formatted/test.ghul', '${text}\\n')\n`,
    get 'format.expected'() {
      return `// === a.ghul ===\n${this['a.ghul']}// === test.ghul ===\n${text}\n`
    }
  })
  test('is met by copies, and the source is untouched', FORMATTED, ({ status, added, read }) =>
    expect([status, added, read('test.ghul')]).toEqual(['passed', [], '  print hi\n'])
  )
  passes('names each of several files', reformat('print hi'))
  passes('does not run a library', { source: 'print hi\n', 'format.expected': 'print hi\n', ghulflags: '--library' })
  failsForGood(
    'is not compared when the formatter gives up on a file',
    { ...FORMATTED, source: 'format eprint error: could not format test.ghul: boom\nprint hi\n' },
    { kind: 'crash', step: 'formatter' }
  )
  fails('counts every space', { ...FORMATTED, 'format.expected': 'print  hi\n' }, differs('format.expected'))
  failsForGood('needs the result to build', reformat('error broken'), {
    kind: 'formatter',
    reason: saying('does not build'),
    output: saying('error: broken')
  })
  failsForGood('needs the result to print the same', reformat('print ho'), { kind: 'formatter', output: saying('+ho') })
  failsForGood('needs the result to end the same', reformat('exit 4'), {
    kind: 'formatter',
    reason: saying('status 4')
  })
  failsForGood(
    'needs the formatter to succeed',
    { source: 'format exit 1', 'format.expected': '' },
    { kind: 'formatter' }
  )
  failsForGood(
    'takes nothing from a formatter that threw',
    { source: 'format eprint test.ghul: 1,1..1,2: exception: boom', 'format.expected': '' },
    { kind: 'crash', step: 'formatter' }
  )
})

describe('build_targets', () => {
  const BOTH = { source: 'print net', 'test.json': '{"build_targets": ["dotnet", "wasm"]}', 'run.expected': 'any\n' }
  passes("prefers the target's own expectation", { ...BOTH, 'run.dotnet.expected': 'net\n' })
  fails('falls back on the shared one', BOTH, differs('run.expected', { diff: including('-any', '+net') }))
  fails(
    'builds for wasm too, and fails with no loader to run it',
    { source: '', 'test.json': '{"build_targets": ["wasm"]}' },
    { kind: 'build-failed', output: saying('--wasm-loader') }
  )
})

describe('a folder that contradicts itself fails by name', () => {
  const invalid = (text: string) => ({ kind: 'invalid', reason: saying(text) })
  failsForGood('with both markers', { source: '', ghulflags: '', 'test.json': '{}' }, invalid('both ghulflags and'))
  failsForGood('with an empty test.json', { source: '', 'test.json': '' }, invalid('Write {} in it'))
  failsForGood('with an unknown key', { source: '', 'test.json': '{"flag": ""}' }, invalid('test.json, line 1: flag'))
  failsForGood('with two kinds of input', { source: '', 'run.in': '', 'run.session': '' }, invalid('both run.in and'))
  failsForGood('with no source', { 'run.expected': '' }, invalid('No source files'))
  failsForGood('with a word for a status', { source: '', 'run.exit.expected': 'one' }, invalid("holds 'one'"))
  failsForGood('with a folder for its input', { source: '', 'run.in/a': '' }, invalid('run.in is not a plain file'))
})
