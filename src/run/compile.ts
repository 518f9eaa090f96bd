import { isFile } from '../common/files.js'
import type { ProcessResult } from '../common/process.js'
import { fileIn } from '../suite/test.js'
import type { Attempt } from './attempt.js'
import { compilerCrash } from './crash.js'
import { soundStatusOf } from './endings.js'

/** A build that came to a verdict. */
export interface Build {
  output: Buffer
  /** As the test's folder names it. Missing when nothing was built. */
  binary?: string
}

export function callCompiler(attempt: Attempt, args: string[]): Promise<ProcessResult> {
  const { test, compiler, context } = attempt
  if (!compiler) throw new Error('No compiler was set up.')
  const references = context.toolchain.references[test.marker] ?? []
  return attempt.run([...compiler.command, '--v3', '--test-run', ...test.flags, ...references, ...args], {
    env: compiler.env
  })
}

/** Undefined after a crash, which is recorded. */
export async function compile(
  attempt: Attempt,
  sources: string[],
  names: { binary: string; log: string }
): Promise<Build | undefined> {
  // A name that starts like an option or a response file would be taken for one.
  const args = [...sources.map((name) => name.replace(/^[-@]/, './$&')), '-o', names.binary]
  const result = await callCompiler(attempt, args)
  attempt.files.set(names.log, result.stderr)
  const status = soundStatusOf(attempt, 'compiler', result, compilerCrash(result.ending, result.stderr))
  if (status === undefined) return undefined
  const isBuilt = status === 0 && isFile(fileIn(attempt.test, names.binary))
  return { output: result.stderr, binary: isBuilt ? names.binary : undefined }
}
