import fs from 'node:fs'
import { type Environment, type ProcessOptions, type ProcessResult, runProcess } from '../common/process.js'
import type { Failure } from '../model/failure.js'
import type { Settings } from '../model/settings.js'
import { expectationName, expects, fileIn, has, type Test } from '../suite/test.js'
import type { Launch, Toolchain } from '../toolchain/toolchain.js'
import { Locator } from './locate.js'

export interface RunContext {
  settings: Settings
  /** Its environment holds no secret. */
  toolchain: Toolchain
  signal: AbortSignal
}

/** One go at one test, and what has come of it so far. */
export class Attempt {
  readonly failures: Failure[] = []
  /** Equal for two attempts that failed in the same way. */
  readonly evidence: string[] = []
  /** What each expectation would have to hold for the test to pass. Null stands for no file. */
  readonly wanted = new Map<string, Buffer | null>()
  /** ghul-test's intermediate files, which are written only if they are to be kept. */
  readonly files = new Map<string, Buffer>()
  readonly locate: Locator

  constructor(
    readonly test: Test,
    readonly context: RunContext,
    readonly compiler: Launch | undefined
  ) {
    this.locate = new Locator(test, context.settings.root)
  }

  get passed(): boolean {
    return this.failures.length === 0
  }

  fail(failure: Failure, evidence = ''): void {
    this.failures.push(failure)
    this.evidence.push(`${failure.kind} ${evidence}`)
  }

  want(expectation: string, content: Buffer | null): void {
    this.wanted.set(expectationName(this.test, expectation), content)
  }

  /** Asks for an expectation to go. One that stands in for another stays, or the other would apply. */
  wantNone(expectation: string, neutral: string): void {
    this.want(expectation, expectationName(this.test, expectation) === expectation ? null : Buffer.from(neutral))
  }

  saved(expectation: string): Buffer | undefined {
    const { test } = this
    return expects(test, expectation) ? fs.readFileSync(fileIn(test, expectationName(test, expectation))) : undefined
  }

  run(command: string[], options: Partial<Pick<ProcessOptions, 'cwd' | 'env' | 'input'>> = {}): Promise<ProcessResult> {
    const { settings, toolchain, signal } = this.context
    return runProcess(command, {
      cwd: options.cwd ?? this.test.folder,
      env: { ...toolchain.env, ...globalization(this.test), ...options.env },
      input: options.input,
      timeoutSeconds: settings.timeoutSeconds,
      signal
    })
  }
}

function globalization(test: Test): Environment {
  return test.hasNewerRules && !has(test, 'cultures') ? { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' } : {}
}
