import type { AttemptContext } from '../attempt/context.js'
import { compilerCrash } from '../attempt/crash.js'
import { kept, type Progress, reached, stopped } from '../attempt/outcome.js'
import { statusOf } from '../attempt/process-failure.js'
import { isFile } from '../common/files.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { type Case, workFile } from '../suite/case.js'
import { targetNamedIn } from '../suite/test-settings.js'
import type { Requirements } from '../toolchain/toolchain.js'
import type { Build, BuildCommand } from './builder.js'
import { runCompiler } from './served.js'

/** A call of the compiler that this attempt uses. */
export function compilerCommand(
  { compiler }: AttemptContext,
  options: string[],
  sources: string[],
  output: string | null
): BuildCommand {
  if (!compiler) throw new Error('No compiler was set up.')
  // A name that starts like an option or a response file would be taken for one.
  return {
    start: compiler.command,
    options,
    sources: sources.map((name) => name.replace(/^[-@]/, './$&')),
    output,
    env: compiler.env
  }
}

/** Runs a call of the compiler, and keeps what it printed as `logName`, after `rewrite`. */
export async function compile(
  context: AttemptContext,
  command: BuildCommand,
  logName: string,
  rewrite = (log: Buffer): Buffer => log
): Promise<Progress<Build>> {
  const { test } = context
  const { result, server } = await runCompiler(context, command)
  const log = rewrite(result.stderr)
  const status = statusOf(
    context,
    'compiler',
    result,
    compilerCrash(result.termination, result.stderr, test.rules.refusal)
  )
  if (status.isStopped) return stopped(kept({ [logName]: log }), status.outcome)
  const binary = command.output ?? ''
  return reached(
    { log, server, binary: status.value === 0 && isFile(workFile(test, binary)) ? binary : undefined },
    kept({ [logName]: log })
  )
}

/** A variant gets its target's libraries. A test that names its own target gets only the loader, unless it names that too. */
export function librariesFor({ isVariant }: Case, options: string[], packages: string[]): Requirements['libraries'] {
  if (isVariant) return { packages }
  return targetNamedIn(options) === 'wasm' && !options.includes('--wasm-loader') ? 'loader' : undefined
}

/** The options that follow the test's flags, for its target. */
export function targetOptions({ test, tools: { libraries } }: AttemptContext): string[] {
  return [...libraries.common, ...(LAUNCHERS[test.target].buildOptions?.(test) ?? []), ...libraries.packaged]
}

export function binaryName({ target }: Case, stem: string): string {
  return stem + LAUNCHERS[target].extensions.compiler
}
