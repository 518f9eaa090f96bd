import { findCheckout } from '../common/paths.js'
import { type Environment, type ProcessOptions, type ProcessResult, runProcess } from '../common/process.js'
import { rewriteFollowingSecrets } from '../common/secrets.js'
import type { Settings } from '../model/settings.js'
import { excerpt } from '../snapshot/excerpt.js'
import { normalisePaths } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import { has } from '../suite/folder.js'
import type { Serving } from '../toolchain/servers/serving.js'
import type { Launch, Tools } from '../toolchain/toolchain.js'
import { Locator } from './locate.js'

/** What the steps of one attempt at a case work with. They read it, and return what they find. */
export interface Trial {
  readonly test: Case
  /** Its environment holds no secret. */
  readonly tools: Tools
  /** Which of the ways to start the compiler this attempt takes. */
  readonly compiler: Launch | undefined
  /** Missing when every build is to be cold. */
  readonly serving?: Serving
  readonly timeoutSeconds: number
  readonly signal: AbortSignal
  readonly locate: Locator
  /** The repository's root, where it is known to be one. Elsewhere the run's root is only where someone stood. */
  readonly checkout: string | undefined
}

/** A trial with the compiler as it was shipped. */
export function trialOf(
  test: Case,
  tools: Tools,
  { root, timeoutSeconds, inCi }: Settings,
  signal: AbortSignal
): Trial {
  const checkout = inCi || findCheckout(root) === root ? root : undefined
  return {
    test,
    tools,
    compiler: tools.compiler?.untouched,
    timeoutSeconds,
    signal,
    locate: new Locator(test, root),
    checkout
  }
}

/** Runs a command as every child of a test is run. */
export function runFor(
  { test, tools, timeoutSeconds, signal }: Trial,
  command: string[],
  { cwd = test.workFolder, env, input }: Partial<Pick<ProcessOptions, 'cwd' | 'env' | 'input'>> = {}
): Promise<ProcessResult> {
  return runProcess(command, { cwd, env: { ...tools.env, ...cultureOf(test), ...env }, input, timeoutSeconds, signal })
}

export function cultureOf(test: Case): Environment {
  return test.rules.invariantCulture && !has(test, 'cultures') ? { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' } : {}
}

/** Text with nothing in it that depends on where the checkout is. */
export function portable({ test, tools, checkout }: Trial, text: Buffer): Buffer {
  return rewriteFollowingSecrets(text, (each) => normalisePaths(each, test.workFolder, tools.aliases, checkout))
}

export function excerptOf(trial: Trial, ...streams: Buffer[]): string {
  return excerpt(...streams.map((stream) => portable(trial, stream)))
}
