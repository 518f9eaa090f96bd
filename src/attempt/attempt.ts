import { findCheckout } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
import type { Failure } from '../model/failure.js'
import type { Settings } from '../model/settings.js'
import { excerpt } from '../snapshot/excerpt.js'
import { normalisePaths } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { Server, ServerError } from '../toolchain/servers/server.js'
import type { CompilerCommand, Tools } from '../toolchain/toolchain.js'
import { Locator } from './locate.js'

/** What an attempt at a case is given. */
export interface AttemptContext {
  readonly test: Case
  readonly tools: Tools
  /** The original compiler or the tuned one. */
  readonly compiler: CompilerCommand | undefined
  /** Missing when the attempt must not use a server. */
  readonly servers?: ServerPool
  readonly timeoutSeconds: number
  readonly signal: AbortSignal
  readonly locate: Locator
  readonly redactor: Redactor
  /** The repository's root. Missing when the run is not in a repository. */
  readonly checkout: string | undefined
}

/** One build, launch and check of a case. Each step records here what it finds. */
export interface Attempt extends AttemptContext {
  /** `signature` is equal for two attempts that failed in the same way. */
  readonly failures: { failure: Failure; signature: string }[]
  readonly updates: ExpectationUpdate[]
  /** ghul-test's intermediate files, by name. They are written only if they are to be kept. */
  readonly files: Map<string, Buffer>
  /** Images that the failures name by hash, for the report's content store. */
  readonly attachments: Buffer[]
  /** Why capture must refuse the updates. */
  refusalReason?: string
  /** The server that did the build. */
  server?: Server
  /** Why a server gave no usable answer. The attempt ends there, and says nothing about the case. */
  serverError?: ServerError
}

/** What an expectation would have to hold for the case to pass. */
export interface ExpectationUpdate {
  /** The name without a target, such as `run.expected`. */
  expectation: string
  /** Null removes the file. */
  content: Buffer | null
  /** Text that means the same as no file. A variant writes it to override a shared expectation. */
  emptyContent?: string
}

/** The context of a cold attempt. */
export function attemptContext(
  test: Case,
  tools: Tools,
  { root, timeoutSeconds, inCi, redactor }: Settings,
  signal: AbortSignal
): AttemptContext {
  const checkout = inCi || findCheckout(root) === root ? root : undefined
  return {
    test,
    tools,
    compiler: tools.compiler?.original,
    timeoutSeconds,
    signal,
    locate: new Locator(test, root, redactor),
    redactor,
    checkout
  }
}

/** Records a failure. `detail` tells it from another failure of the same kind. */
export function fail(attempt: Attempt, failure: Failure, detail = ''): void {
  attempt.failures.push({ failure, signature: `${failure.kind} ${detail}` })
}

/** Rewrites the paths that depend on where the checkout is. */
export function withRelativePaths({ test, tools, checkout, redactor }: AttemptContext, text: Buffer): Buffer {
  return redactor.rewrite(text, (each) => normalisePaths(each, test.workFolder, tools.aliases, checkout))
}

export function excerptOf(context: AttemptContext, ...streams: Buffer[]): string {
  return excerpt(...streams.map((stream) => context.redactor.hide(withRelativePaths(context, stream))))
}
