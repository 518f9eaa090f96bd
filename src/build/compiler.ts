import { isFile } from '../common/files.js'
import type { ProcessResult } from '../common/process.js'
import { type Case, workFile } from '../suite/case.js'
import { compilerCrash } from '../trial/crash.js'
import { kept, type Progress, reached, stopped } from '../trial/outcome.js'
import { statusOf } from '../trial/process-failure.js'
import { runFor, type Trial } from '../trial/trial.js'
import { type Build, BUILD_LOG, type Builder } from './builder.js'

/** Hands the test's own sources to the compiler. */
export function compilerBuilder(test: Case): Builder {
  return {
    needs: { compiler: 'called', references: test.rules.references },
    build: (trial) => compile(trial, test.sources, { binary: 'binary.exe', log: BUILD_LOG })
  }
}

export function callCompiler(trial: Trial, args: string[]): Promise<ProcessResult> {
  const { test, compiler, tools } = trial
  if (!compiler) throw new Error('No compiler was set up.')
  return runFor(trial, [...compiler.command, '--v3', '--test-run', ...test.flags, ...tools.references, ...args], {
    env: compiler.env
  })
}

export async function compile(
  trial: Trial,
  sources: string[],
  names: { binary: string; log: string }
): Promise<Progress<Build>> {
  // A name that starts like an option or a response file would be taken for one.
  const result = await callCompiler(trial, [
    ...sources.map((name) => name.replace(/^[-@]/, './$&')),
    '-o',
    names.binary
  ])
  const log = kept({ [names.log]: result.stderr })
  const status = statusOf(trial, 'compiler', result, compilerCrash(result.ending, result.stderr))
  if (status.isStopped) return stopped(log, status.outcome)
  const isBuilt = status.value === 0 && isFile(workFile(trial.test, names.binary))
  return reached({ log: result.stderr, binary: isBuilt ? names.binary : undefined }, log)
}
