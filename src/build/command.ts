import type { Attempt } from '../attempt/attempt.js'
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

/** A call of the compiler that this attempt uses. A direct build's options start with its project's. */
export function compilerCommand(
  { testCase, tools, compiler }: Attempt,
  names: string[],
  output: string | null
): BuildCommand {
  if (!compiler) throw new Error('No compiler was set up.')
  const { common, packaged } = tools.libraries
  const first = testCase.build.by === 'direct' ? testCase.build.project.options : ['--test-run']
  const forTarget = LAUNCHERS[testCase.target].buildOptions?.(testCase) ?? []
  const options = ['--v3', ...first, ...testCase.flags, ...common, ...forTarget, ...packaged, ...tools.references]
  // A name that starts like an option or a response file would be taken for one.
  const sources = names.map((name) => name.replace(/^[-@]/, './$&'))
  return { start: compiler.command, options, sources, output, env: compiler.env }
}

export function binaryName({ target }: Case, stem: string): string {
  return stem + LAUNCHERS[target].extensions.compiler
}
