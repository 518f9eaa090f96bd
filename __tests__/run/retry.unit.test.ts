import { expect, it } from 'vitest'
import { type AttemptSummary, decide, type CompilerMode } from '../../src/run/retry.js'
import type { ServerError } from '../../src/toolchain/servers/server.js'

type Shortcut = AttemptSummary['shortcut']

const attempt = (shortcut: Shortcut, rest: Partial<AttemptSummary> = {}): AttemptSummary => ({
  shortcut,
  signature: '',
  buildSignature: '',
  hasUpdates: false,
  buildFinished: true,
  buildMs: 1000,
  binaryHash: 'usual',
  ...rest
})

const passes = attempt
const warns = (shortcut: Shortcut, text = 'a') =>
  attempt(shortcut, { signature: text, buildSignature: text, hasUpdates: true })
const printsWrongly = (shortcut: Shortcut, binaryHash = 'usual') =>
  attempt(shortcut, { signature: 'stdout', hasUpdates: true, binaryHash })
const crashes = (shortcut: Shortcut) =>
  attempt(shortcut, { signature: 'crash', buildSignature: 'crash', buildFinished: false, binaryHash: undefined })
const noAnswer = (serverError: ServerError) => attempt('server', { serverError, buildFinished: false, buildMs: 60_000 })

const COLD_THEN_FRESH: CompilerMode[] = ['none', 'none', 'fresh-server']
const COLD_STANDS = { reportedAttempt: 2, confirmedBy: 1 }

/** Each row gives the attempts, the shortcut asked for before each but the first, and the conclusion. */
it.for<[string, AttemptSummary[], CompilerMode[], object]>([
  ['a served pass stands', [passes('server')], [], { reportedAttempt: 0 }],
  ['a tuned pass stands', [passes('tuning')], [], { reportedAttempt: 0 }],
  ['a cold failure with no update stands', [crashes('none')], [], { reportedAttempt: 0 }],
  [
    'a tuned crash is confirmed cold',
    [crashes('tuning'), crashes('none')],
    ['none'],
    { reportedAttempt: 1, confirmedBy: 0 }
  ],
  [
    'a served failure is confirmed cold',
    [warns('server'), warns('none')],
    ['none'],
    { reportedAttempt: 1, confirmedBy: 0 }
  ],
  ['a cold update is seen twice', [warns('none'), warns('none')], ['none'], { reportedAttempt: 1, confirmedBy: 0 }],
  [
    'a pass with an update is seen twice',
    [passes('server', { hasUpdates: true }), passes('none', { hasUpdates: true })],
    ['none'],
    { reportedAttempt: 1, confirmedBy: 0 }
  ],

  [
    'a cold failure and a pass are flaky',
    [warns('none'), passes('none')],
    ['none'],
    { reportedAttempt: 0, inconsistency: 'flaky' }
  ],
  [
    'two different failures are unstable',
    [warns('none'), warns('none', 'b')],
    ['none'],
    { reportedAttempt: 1, inconsistency: 'unstable' }
  ],
  [
    'one binary with two results is flaky',
    [printsWrongly('server'), passes('none')],
    ['none'],
    { reportedAttempt: 0, inconsistency: 'flaky' }
  ],
  [
    'cold attempts that differ are flaky',
    [warns('server'), passes('none'), warns('none')],
    ['none', 'none'],
    { reportedAttempt: 2, inconsistency: 'flaky' }
  ],
  [
    'a served pass does not make cold failures flaky',
    [passes('server', { hasUpdates: true }), warns('none'), warns('none', 'b')],
    ['none', 'none'],
    { reportedAttempt: 2, inconsistency: 'unstable' }
  ],

  [
    'a difference that a fresh server repeats is this test’s',
    [warns('server'), passes('none'), passes('none'), warns('server')],
    COLD_THEN_FRESH,
    { ...COLD_STANDS, fault: 'server-differs' }
  ],
  [
    'so is one where a fresh server gives no answer',
    [warns('server'), passes('none'), passes('none'), noAnswer('flooded')],
    COLD_THEN_FRESH,
    { ...COLD_STANDS, fault: 'server-differs' }
  ],
  [
    'a difference that a fresh server does not repeat is state',
    [warns('server'), passes('none'), passes('none'), passes('server')],
    COLD_THEN_FRESH,
    { ...COLD_STANDS, fault: 'server-state' }
  ],
  [
    'a server that miscompiles twice is at fault',
    [printsWrongly('server', 'other'), passes('none'), passes('none'), printsWrongly('server', 'other')],
    COLD_THEN_FRESH,
    { ...COLD_STANDS, fault: 'server-differs' }
  ],
  [
    'a server that miscompiles once does not make the test flaky',
    [printsWrongly('server', 'other'), passes('none'), passes('none'), passes('server')],
    COLD_THEN_FRESH,
    { ...COLD_STANDS, fault: 'server-state' }
  ],
  [
    'a program that fails once is flaky, if a fresh server builds the same binary',
    [printsWrongly('server', 'served'), passes('none'), passes('none'), passes('server', { binaryHash: 'served' })],
    COLD_THEN_FRESH,
    { reportedAttempt: 0, inconsistency: 'flaky' }
  ],
  [
    'tuning that differs once is at fault',
    [crashes('tuning'), passes('none'), passes('none')],
    ['none', 'none'],
    { ...COLD_STANDS, fault: 'tuning-differs' }
  ],

  [
    'a server that dies is at fault',
    [noAnswer('died'), passes('none')],
    ['none'],
    { reportedAttempt: 1, fault: 'died' }
  ],
  [
    'an update after a server’s crash is seen twice',
    [noAnswer('crashed'), warns('none'), warns('none')],
    ['none', 'none'],
    { ...COLD_STANDS, fault: 'crashed' }
  ],
  [
    'a server that hangs on a quick build is at fault',
    [noAnswer('hung'), passes('none')],
    ['none'],
    { reportedAttempt: 1, fault: 'hung' }
  ],
  [
    'a timeout on a slow build is no hang',
    [noAnswer('hung'), passes('none', { buildMs: 30_000 })],
    ['none'],
    { reportedAttempt: 1, fault: 'slow' }
  ],
  [
    'a crash without the server too is no fault',
    [noAnswer('crashed'), crashes('none')],
    ['none'],
    { reportedAttempt: 1 }
  ]
])('%s', ([, attempts, retries, conclusion]) => {
  expect(retriesAfter(attempts, 1)).toEqual(retries)
  expect(conclusionOf(attempts)).toEqual(conclusion)
})

/** Each row gives the attempts that follow a served pass, which is attempt 0. */
it.for<[string, AttemptSummary[], CompilerMode[], object]>([
  ['passes again', [passes('none')], [], { reportedAttempt: 1, confirmedBy: 0 }],
  [
    'fails cold and on a fresh server',
    [warns('none'), warns('none'), warns('server')],
    ['none', 'fresh-server'],
    { ...COLD_STANDS, fault: 'server-state' }
  ],
  [
    'fails only cold',
    [warns('none'), warns('none'), passes('server')],
    ['none', 'fresh-server'],
    { ...COLD_STANDS, fault: 'server-differs' }
  ],
  [
    'is flaky without the server',
    [printsWrongly('none', 'other'), passes('none')],
    ['none'],
    { reportedAttempt: 1, inconsistency: 'flaky' }
  ]
])('a sampled pass that %s', ([, later, retries, conclusion]) => {
  const attempts = [passes('server'), ...later]
  expect(retriesAfter(attempts, 2)).toEqual(retries)
  expect(conclusionOf(attempts)).toEqual(conclusion)
})

/** What is asked for after the first `count` attempts, and after each further one but the last. */
function retriesAfter(attempts: AttemptSummary[], count: number) {
  return attempts.slice(count).map((_, index) => {
    const decision = decide([attempts[0], ...attempts.slice(1, count + index)])
    return 'retryWith' in decision ? decision.retryWith : decision
  })
}

/** The last decision, with each attempt given by its index. */
function conclusionOf(attempts: AttemptSummary[]) {
  const decision = decide([attempts[0], ...attempts.slice(1)])
  if ('retryWith' in decision) return decision
  const { reportedAttempt, confirmedBy } = decision
  return {
    ...decision,
    reportedAttempt: attempts.indexOf(reportedAttempt),
    confirmedBy: confirmedBy && attempts.indexOf(confirmedBy)
  }
}
