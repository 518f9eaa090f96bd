import type { Environment } from '../common/environment.js'
import { findCheckout } from '../common/paths.js'
import { describeTermination, type ProcessOptions, type ProcessResult, runProcess } from '../common/process.js'
import type { Redactor } from '../common/redactor.js'
import type { Failure, Step } from '../model/failure.js'
import type { Settings } from '../model/settings.js'
import { excerpt } from '../snapshot/excerpt.js'
import { normalisePaths } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import { has } from '../suite/folder.js'
import { withNamesAsInPlace } from '../suite/variant-copy.js'
import type { ColdReason } from '../toolchain/servers/cold-reasons.js'
import type { ServerSource } from '../toolchain/servers/pool.js'
import type { Server, ServerError } from '../toolchain/servers/server.js'
import type { Tools } from '../toolchain/toolchain.js'
import { Locator } from './locate.js'

/** What an expectation would have to hold for the case to pass. */
export interface ExpectationUpdate {
  /** The name without a target, such as `run.expected`. */
  expectation: string
  /** Null removes the file. */
  content: Buffer | null
}

/** Thrown to end a step that cannot go on. The attempt already holds the reason. */
export class StepAborted extends Error {}

/** One build, launch and check of a case. Each step records here what it finds. */
export class Attempt {
  /** `signature` is equal for two attempts that failed in the same way. */
  readonly failures: { failure: Failure; signature: string }[] = []
  readonly updates: ExpectationUpdate[] = []
  /** ghul-test's intermediate files, by name. They are written only if they are to be kept. */
  readonly files = new Map<string, Buffer>()
  /** Images that the failures name by hash, for the report's content store. */
  readonly attachments: Buffer[] = []
  /** Why capture must refuse the updates. */
  refusalReason?: string
  /** The server that did the build. */
  server?: Server
  /** Whether that was the server's first build. */
  startedServer = false
  /** Why a server gave no usable answer. The attempt ends there, and says nothing about the case. */
  serverError?: ServerError
  /** An excerpt of what the server printed before that. */
  serverOutput?: string
  /** Why no server may do the build. The attempt ends there too. */
  coldReason?: ColdReason
  readonly locate: Locator
  readonly redactor: Redactor

  /** The attempt is cold, unless it is given the tuned compiler or servers. */
  constructor(
    readonly testCase: Case,
    readonly tools: Tools,
    readonly settings: Settings,
    readonly signal: AbortSignal,
    readonly compiler = tools.compiler?.original,
    readonly servers?: ServerSource
  ) {
    this.locate = new Locator(testCase, settings)
    this.redactor = settings.redactor
  }

  /** Does a build, a launch or a check. Undefined if it was aborted. */
  async step<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work()
    } catch (error) {
      if (error instanceof StepAborted) return undefined
      throw error
    }
  }

  /** Records a failure. `detail` tells it from another failure of the same kind. */
  fail(failure: Failure, detail = ''): void {
    this.failures.push({ failure, signature: `${failure.kind} ${detail}` })
  }

  /** Records a failure, and ends the current step. */
  abort(failure: Failure, detail = ''): never {
    this.fail(failure, detail)
    throw new StepAborted()
  }

  abortWithCrash(step: Step, cause: string, { stdout, stderr }: ProcessResult): never {
    this.abort({ kind: 'crash', location: this.locate.top, step, cause, output: this.excerpt(stdout, stderr) }, step)
  }

  /** Runs a command with the case's folder, environment and timeout. */
  async run(command: string[], options: Partial<ProcessOptions> = {}): Promise<ProcessResult> {
    const { testCase, tools, settings, signal, redactor } = this
    const { timeoutSeconds } = settings
    const env = { ...tools.env, ...cultureOf(testCase), ...options.env }
    const result = await runProcess(command, { cwd: testCase.workFolder, timeoutSeconds, signal, ...options, env })
    if (result.termination.how === 'exited') return result
    return { ...result, stdout: redactor.hideTruncated(result.stdout), stderr: redactor.hideTruncated(result.stderr) }
  }

  /** Aborts the step unless the process exited normally. `crash` is the cause of one that its output shows. */
  exitStatus(step: Step, result: ProcessResult, crash?: string): number {
    const { termination } = result
    if (termination.how === 'not-started') this.abortWithCrash(step, describeTermination(termination), result)
    if (termination.how === 'exited') return crash ? this.abortWithCrash(step, crash, result) : termination.status
    const shared = { location: this.locate.top, step, output: excerpt(result.stdout, result.stderr) }
    if (termination.how === 'overflowed')
      this.abort({ kind: 'output-limit', ...shared, stream: termination.stream }, step)
    this.abort({ kind: 'timeout', ...shared, seconds: this.settings.timeoutSeconds }, step)
  }

  /** Rewrites the paths and names that depend on where the checkout and a variant's copy are. */
  withRelativePaths(text: Buffer, aliases = this.tools.aliases): Buffer {
    const { root, inCi } = this.settings
    const checkout = inCi || findCheckout(root) === root ? root : undefined
    const { testCase } = this
    return this.redactor.rewrite(text, (each) =>
      withNamesAsInPlace(normalisePaths(each, testCase.workFolder, aliases, checkout), testCase)
    )
  }

  excerpt(...streams: Buffer[]): string {
    return excerpt(...streams.map((stream) => this.redactor.hide(this.withRelativePaths(stream))))
  }
}

export function cultureOf(testCase: Case): Environment {
  return testCase.rules.invariantCulture && !has(testCase, 'cultures')
    ? { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' }
    : {}
}
