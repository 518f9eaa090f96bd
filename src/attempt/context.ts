import type { Environment } from '../common/environment.js'
import { findCheckout } from '../common/paths.js'
import { type ProcessOptions, type ProcessResult, runProcess } from '../common/process.js'
import type { Redactor } from '../common/redactor.js'
import type { Settings } from '../model/settings.js'
import { excerpt } from '../snapshot/excerpt.js'
import { normalisePaths } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import { has } from '../suite/folder.js'
import type { Serving } from '../toolchain/servers/serving.js'
import type { CompilerCommand, Tools } from '../toolchain/toolchain.js'
import { Locator } from './locate.js'

/** What the steps of one attempt at a case work with. They read it, and return what they find. */
export interface AttemptContext {
  readonly test: Case
  readonly tools: Tools
  /** Which of the ways to start the compiler this attempt takes. */
  readonly compiler: CompilerCommand | undefined
  /** Missing when every build is to be cold. */
  readonly serving?: Serving
  readonly timeoutSeconds: number
  readonly signal: AbortSignal
  readonly locate: Locator
  readonly redactor: Redactor
  /** The repository's root, where it is known to be one. Elsewhere the run's root is only where someone stood. */
  readonly checkout: string | undefined
}

/** A context with the compiler as it was shipped. */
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

/** Runs a command as every child of a test is run. */
export async function runFor(
  { test, tools, timeoutSeconds, signal, redactor }: AttemptContext,
  command: string[],
  { cwd = test.workFolder, env, input }: Partial<Pick<ProcessOptions, 'cwd' | 'env' | 'input'>> = {}
): Promise<ProcessResult> {
  const result = await runProcess(command, {
    cwd,
    env: { ...tools.env, ...cultureOf(test), ...env },
    input,
    timeoutSeconds,
    signal
  })
  if (result.termination.how === 'exited') return result
  return { ...result, stdout: redactor.hideTruncated(result.stdout), stderr: redactor.hideTruncated(result.stderr) }
}

export function cultureOf(test: Case): Environment {
  return test.rules.invariantCulture && !has(test, 'cultures') ? { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' } : {}
}

/** Text with nothing in it that depends on where the checkout is. */
export function withRelativePaths({ test, tools, checkout, redactor }: AttemptContext, text: Buffer): Buffer {
  return redactor.rewrite(text, (each) => normalisePaths(each, test.workFolder, tools.aliases, checkout))
}

export function excerptOf(context: AttemptContext, ...streams: Buffer[]): string {
  return excerpt(...streams.map((stream) => context.redactor.hide(withRelativePaths(context, stream))))
}
