import type { AttemptContext } from '../attempt/attempt.js'
import type { Environment } from '../common/environment.js'
import { LAUNCHERS } from '../launch/launchers.js'
import type { Case } from '../suite/case.js'

/** The command that builds a case, in the parts that --commands writes. It runs in the case's work folder. */
export interface BuildCommand {
  /** The program, and any words that come before its options. */
  start: string[]
  options: string[]
  sources: string[]
  /** Null when the build tool chooses the name. */
  output: string | null
  env: Environment
}

export function wordsOf({ start, options, sources, output }: BuildCommand): string[] {
  return [...start, ...options, ...sources, ...(output === null ? [] : ['-o', output])]
}

export const BUILD_LOG = 'compiler.out'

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

export function testRunOptions(context: AttemptContext): string[] {
  return ['--v3', '--test-run', ...context.test.flags, ...targetOptions(context), ...context.tools.references]
}

/** The options that follow the test's flags, for its target. */
export function targetOptions({ test, tools: { libraries } }: AttemptContext): string[] {
  return [...libraries.common, ...(LAUNCHERS[test.target].buildOptions?.(test) ?? []), ...libraries.packaged]
}

export function binaryName({ target }: Case, stem: string): string {
  return stem + LAUNCHERS[target].extensions.compiler
}
