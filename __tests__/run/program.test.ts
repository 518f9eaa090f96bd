import { describe, expect } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { png } from '../support/scripted.js'
import { differs, including, oneRun, PASSED, saying } from './one-run.js'

const { test, passes, fails, failsForGood } = oneRun({ env: { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: undefined } })

const NEW = { 'test.json': '{}' }
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')

describe('run.expected', () => {
  const SPACED = { source: 'print a  b ', 'run.expected': 'a b\n' }
  passes('forgives the amount of space in a ghulflags test', SPACED)
  fails('does not in a test.json test', { ...SPACED, ...NEW }, differs('run.expected'))
  passes('does again with ignore-space', { ...SPACED, ...NEW, 'ignore-space': '' })
  fails('stands for no output when it is absent', 'print a', differs('run.expected'))
  fails(
    'shows a unified diff, and marks the changed line',
    { source: 'print a\nprint c', 'run.expected': 'a\nb\n' },
    differs('run.expected', { diff: ['@@ -1,2 +1,2 @@', ' a', '-b', '+c'], location: { line: 2 } })
  )
  passes('is compared without paths and the positions in stack traces', {
    source: `js console.log('   at A.b() in ' + require('path').resolve('a.ghul') + ':line 3\\n' + require('path').resolve('file'))`,
    'run.expected': '   at A.b()\nfile\n'
  })
  passes('is compared byte for byte', {
    source: 'js for (const byte of [0xc5, 0xab, 0xff, 10]) fs.writeSync(1, Buffer.of(byte))',
    'run.expected': Buffer.of(0xc5, 0xab, 0xff, 10),
    ...NEW
  })
})

describe('an expectation as people save it', () => {
  const saved = (expectation: string | Buffer) => ({
    source: 'print ū\nprint b c',
    'run.expected': expectation,
    ...NEW
  })
  const named = (words: string) => differs('run.expected', { notes: [saying(words)] })
  passes('may have a byte-order mark', saved('\ufeffū\nb c\n'))
  passes('may be UTF-16 with CRLF', saved(utf16('ū\r\nb c\r\n')))
  passes('may lack its last newline', saved('ū\nb c'))
  passes('meets output with CRLF', { source: `js fs.writeSync(1, 'a\\r\\n')`, 'run.expected': 'a\n', ...NEW })
  fails(
    'is told of a newline that the output lacks',
    { ...saved('a\n'), source: `js fs.writeSync(1, 'a')` },
    named('last newline')
  )
  fails('is told of a no-break space', saved('ū\nb\u00a0c\n'), named('no-break space'))
  fails('is told of a blank line', saved('ū\nb c\n\n'), named('blank lines'))
  fails('is told of indentation', saved('ū\n b c\n'), named('indentation'))
  fails('is told of another order', saved('b c\nū\n'), named('order of the lines'))
  fails('is told of a legacy code page', saved(Buffer.from('\xfb\nb c\n', 'latin1')), named('legacy code page'))
})

describe('input', () => {
  passes('is empty without run.in', 'echo')
  passes('is all of run.in', { source: 'echo', 'run.in': utf16('ū\nb\n'), 'run.expected': 'ū\nb\n' })
  passes('may be left unread', { source: 'exit 0', 'run.in': 'x'.repeat(4_000_000) })

  const DIALOGUE = [
    `js const lines = require('readline').createInterface({ input: process.stdin })[Symbol.asyncIterator]()`,
    `console.log('Welcome')`,
    `for (let n = 0; n < 3; n++) { fs.writeSync(1, 'name? '); console.log('got ' + (await lines.next()).value) }`
  ].join('; ')
  passes('answers each prompt from run.session, and then ends', {
    source: DIALOGUE,
    'run.session': '\ufeffū\r\n\r\n',
    'run.expected': 'Welcome\nname? ū\ngot ū\nname? \ngot \nname? got undefined\n',
    ...NEW
  })
  passes('ends at once with an empty run.session', { source: 'echo', 'run.session': '' })
})

describe('run.args', () => {
  const source = 'js console.log(JSON.stringify(args))'
  passes('gives one argument a line, verbatim', {
    source,
    'run.args': utf16('a b\r\n\r\n"$HOME" *\r\n'),
    'run.expected': `${JSON.stringify(['a b', '', '"$HOME" *'])}\n`
  })
  failsForGood(
    'is refused in a legacy code page',
    { source, 'run.args': Buffer.from('café', 'latin1') },
    { kind: 'invalid', reason: 'run.args is not UTF-8 text. Save it as UTF-8.' }
  )
})

describe('the exit status', () => {
  passes('may be expected', { source: 'exit 3', 'run.exit.expected': utf16(' 3\r\n') })
  fails('must otherwise be 0', 'eprint why\nexit 3', { kind: 'exit-status', expected: 0, actual: 3, output: 'why' })
  fails('must be the expected one', { source: '', 'run.exit.expected': '3' }, { kind: 'exit-status', actual: 0 })
  failsForGood('is a crash after an unhandled exception', 'print half\neprint Unhandled exception. Boom\nexit 134', {
    kind: 'crash',
    step: 'program',
    output: saying('Boom')
  })
  // Windows has no signals.
  if (!isWindows) failsForGood('is a crash after a signal', 'crash', { kind: 'crash', cause: 'was killed by SIGKILL' })
})

describe('stderr', () => {
  passes('is unchecked without run.err.expected', { source: 'eprint noise', 'run.expected': '' })
  passes('meets run.err.expected', { source: 'eprint a', 'run.err.expected': 'a\n' })
  fails('must be empty when that is', { source: 'eprint a', 'run.err.expected': '' }, differs('run.err.expected'))
})

// Windows cannot start a script by its #! line.
describe.skipIf(isWindows)('run.check', () => {
  const check = '#!/bin/sh\ngrep -q "^0\\." "$1" || { echo "no number in $1"; exit 1; }\n'
  test(
    'judges the output in place of run.expected',
    { source: 'random', 'run.check': check, 'run.expected': 'x' },
    (outcome) => expect(outcome).toMatchObject({ ...PASSED, added: [] })
  )
  failsForGood(
    'says why it refuses',
    { source: 'print a', 'run.check': check },
    { kind: 'check', output: 'no number in run.out' }
  )
  failsForGood(
    'needs the execute permission',
    { source: '', 'run.check': 'exit 0' },
    { reason: saying('execute permission') }
  )
  failsForGood(
    'needs LF after its #! line',
    { source: '', 'run.check': '#!/bin/sh\r\n' },
    { reason: saying('ends in LF') }
  )
})

describe('images', () => {
  const red = { 'a.png.expected': png('ff0000') }
  test('are compared, and then removed', { source: 'png a.png ff0000', ...red }, (outcome) =>
    expect(outcome).toMatchObject({ ...PASSED, added: [] })
  )
  test('are kept when they differ', { source: 'png a.png 0000ff', ...red }, (outcome) =>
    expect(outcome).toMatchObject({
      failures: [differs('a.png.expected', { notes: [saying('4 of 4 pixels')] })],
      added: including('a.png')
    })
  )
  failsForGood(
    'do not pass on a stale file',
    { source: '', 'a.png': png('ff0000'), ...red },
    { reason: saying('wrote no a.png') }
  )
  failsForGood(
    'must be PNG files',
    { source: 'write a.png text', ...red },
    { kind: 'image', reason: saying('not a PNG') }
  )
})

describe('fixture/', () => {
  test(
    'is copied to where the program runs, and stays as it was',
    {
      source: `js console.log(fs.readdirSync('.', { recursive: true }).sort().length)\nwrite data changed\npng a.png ff0000`,
      'fixture/data': 'original',
      'fixture/empty/.keep': '',
      'run.expected': '2\n',
      'a.png.expected': png('ff0000'),
      ...NEW
    },
    (outcome) => {
      expect(outcome).toMatchObject({ ...PASSED, added: [] })
      expect(outcome.read('fixture/data')).toBe('original')
    }
  )
  passes('is an ordinary folder in a ghulflags test', {
    source: `js fs.readFileSync('fixture/data')`,
    'fixture/data': ''
  })
})

describe('globalization', () => {
  const source = 'js console.log(process.env.DOTNET_SYSTEM_GLOBALIZATION_INVARIANT)'
  passes('is invariant in a test.json test', { source, 'run.expected': '1\n', ...NEW })
  passes('is left alone with a cultures file', { source, 'run.expected': 'undefined\n', cultures: '', ...NEW })
  passes('is left alone in a ghulflags test', { source, 'run.expected': 'undefined\n' })
})
