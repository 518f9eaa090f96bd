import { expect, it } from 'vitest'
import { type AttemptSummary, decide, type CompilerMode } from '../../src/run/retry.js'
import type { ServerError } from '../../src/toolchain/servers/server.js'

const attempt = (shortcut: CompilerMode, rest: Partial<AttemptSummary> = {}): AttemptSummary => ({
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
const warns = (shortcut: CompilerMode, text = 'a') =>
  attempt(shortcut, { signature: text, buildSignature: text, hasUpdates: true })
const printsWrongly = (shortcut: CompilerMode, binaryHash = 'usual') =>
  attempt(shortcut, { signature: 'stdout', hasUpdates: true, binaryHash })
const crashes = (shortcut: CompilerMode) =>
  attempt(shortcut, { signature: 'crash', buildSignature: 'crash', buildFinished: false, binaryHash: undefined })
const noAnswer = (serverError: ServerError) => attempt('tuning', { serverError, buildFinished: false, buildMs: 60_000 })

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
    [passes('server', { hasUpdates: true }), passes('none')],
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
    'a server whose build differs is at fault',
    [warns('server'), passes('none'), passes('none')],
    ['none', 'none'],
    { reportedAttempt: 2, confirmedBy: 1, faults: ['server-differs'] }
  ],
  [
    'a server that miscompiles twice is at fault',
    [printsWrongly('server', 'other'), passes('none'), passes('none'), printsWrongly('server', 'other')],
    ['none', 'none', 'server'],
    { reportedAttempt: 2, confirmedBy: 1, faults: ['server-differs'] }
  ],
  [
    'tuning that differs twice is at fault',
    [crashes('tuning'), passes('none'), passes('none'), crashes('tuning')],
    ['none', 'none', 'tuning'],
    { reportedAttempt: 2, confirmedBy: 1, faults: ['tuning-differs'] }
  ],
  [
    'tuning that differs once is flaky',
    [crashes('tuning'), passes('none'), passes('none'), passes('tuning')],
    ['none', 'none', 'tuning'],
    { reportedAttempt: 0, inconsistency: 'flaky' }
  ],

  [
    'a server that dies is at fault',
    [noAnswer('died'), passes('tuning')],
    ['tuning'],
    { reportedAttempt: 1, faults: ['died'] }
  ],
  [
    'a server that hangs on a quick build is at fault',
    [noAnswer('hung'), passes('tuning')],
    ['tuning'],
    { reportedAttempt: 1, faults: ['hung'] }
  ],
  [
    'a timeout on a slow build is no hang',
    [noAnswer('hung'), passes('tuning', { buildMs: 30_000 })],
    ['tuning'],
    { reportedAttempt: 1, faults: ['slow'] }
  ],
  [
    'a build that needs its folder is no fault',
    [noAnswer('needs-folder'), passes('tuning')],
    ['tuning'],
    { reportedAttempt: 1 }
  ],
  [
    'a crash without the server too is no fault',
    [noAnswer('garbled'), crashes('tuning'), crashes('none')],
    ['tuning', 'none'],
    { reportedAttempt: 2, confirmedBy: 1 }
  ],
  [
    'a server may give no answer to the last attempt',
    [printsWrongly('server', 'other'), passes('none'), passes('none'), noAnswer('flooded'), passes('tuning')],
    ['none', 'none', 'server', 'tuning'],
    { reportedAttempt: 0, inconsistency: 'flaky', faults: ['flooded'] }
  ]
])('%s', ([, attempts, retries, conclusion]) => {
  expect(retriesAfter(attempts, 1)).toEqual(retries)
  expect(conclusionOf(attempts)).toEqual({ faults: [], ...conclusion })
})

/** Each row gives the attempts that follow a served pass, which is attempt 0. */
it.for<[string, AttemptSummary[], CompilerMode[], object]>([
  ['passes again', [passes('tuning')], [], { reportedAttempt: 1 }],
  [
    'fails without the server',
    [warns('tuning'), warns('none')],
    ['none'],
    { reportedAttempt: 2, confirmedBy: 1, faults: ['server-passed-wrongly'] }
  ],
  [
    'is flaky without the server',
    [printsWrongly('tuning'), passes('none')],
    ['none'],
    { reportedAttempt: 1, inconsistency: 'flaky', faults: ['server-passed-wrongly'] }
  ],
  [
    'fails only when tuned',
    [crashes('tuning'), passes('none'), passes('none'), crashes('tuning')],
    ['none', 'none', 'tuning'],
    { reportedAttempt: 3, confirmedBy: 2, faults: ['tuning-differs'] }
  ]
])('a sampled pass that %s', ([, later, retries, conclusion]) => {
  const attempts = [passes('server'), ...later]
  expect(retriesAfter(attempts, 2)).toEqual(retries)
  expect(conclusionOf(attempts)).toEqual({ faults: [], ...conclusion })
})

/** What is asked for after the first `count` attempts, and after each further one but the last. */
function retriesAfter(attempts: AttemptSummary[], count: number) {
  return attempts.slice(count).map((_, index) => {
    const decision = decide(attempts.slice(0, count + index))
    return 'retryWith' in decision ? decision.retryWith : decision
  })
}

/** The last decision, with each attempt given by its index. */
function conclusionOf(attempts: AttemptSummary[]) {
  const decision = decide(attempts)
  if ('retryWith' in decision) return decision
  const { reportedAttempt, confirmedBy } = decision
  return {
    ...decision,
    reportedAttempt: attempts.indexOf(reportedAttempt),
    confirmedBy: confirmedBy && attempts.indexOf(confirmedBy)
  }
}
