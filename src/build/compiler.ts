import type { Attempt, AttemptContext } from '../attempt/attempt.js'
import { compilerCrash } from '../attempt/crash.js'
import { exitStatusOf, runFor } from '../attempt/process.js'
import { isFile } from '../common/files.js'
import { type Case, workFile } from '../suite/case.js'
import type { Project } from '../suite/project-file.js'
import { targetNamedIn } from '../suite/test-settings.js'
import type { Requirements } from '../toolchain/toolchain.js'
import type { Build, Builder } from './builders.js'
import {
  binaryName,
  BUILD_LOG,
  type BuildCommand,
  compilerCommand,
  targetOptions,
  testRunOptions,
  wordsOf
} from './command.js'
import { spelledAsExpected, withProjectNamed } from './project-log.js'
import { compileOnServer } from './served.js'

/** Hands the test's own sources to the compiler. */
export function compilerBuilder(test: Case): Builder {
  const { rules, flags, sources } = test
  const command = (context: AttemptContext): BuildCommand =>
    compilerCommand(context, testRunOptions(context), sources, binaryName(test, 'binary'))
  return {
    needs: {
      compiler: 'required',
      dotnet: test.target === 'dotnet' || undefined,
      references: { mode: rules.references, reason: `as ${rules.generation}: ${rules.reason}` },
      libraries: librariesFor(test, flags, [])
    },
    command,
    build: (attempt) => compile(attempt, command(attempt), BUILD_LOG)
  }
}

/** Calls the compiler as MSBuild would for this project, without the seconds that MSBuild takes to find that out. */
export function directBuilder(test: Case, project: Project): Builder {
  const { runtimeVersion, options } = project
  const output = runtimeVersion === undefined ? binaryName(test, 'binary') : `${project.assembly}.dll`
  const command = (context: AttemptContext): BuildCommand =>
    compilerCommand(
      context,
      ['--v3', ...options, ...test.flags, ...targetOptions(context), ...context.tools.references],
      test.sources,
      output
    )
  const targetNeeds: Requirements =
    runtimeVersion === undefined
      ? { libraries: librariesFor(test, options, project.packages) }
      : {
          dotnet: true,
          runtimePackage: runtimeVersion,
          references: { mode: 'all', reason: 'as MSBuild gives a project' }
        }
  return {
    needs: { compiler: 'required', project, ...targetNeeds },
    command,
    build: (attempt) =>
      compile(attempt, command(attempt), BUILD_LOG, (log) =>
        spelledAsExpected(test, withProjectNamed(log, workFile(test, project.file)))
      )
  }
}

/** A variant gets its target's libraries. A test that names its own target gets only the loader, unless it names that too. */
function librariesFor({ isVariant }: Case, options: string[], packages: string[]): Requirements['libraries'] {
  if (isVariant) return { packages }
  return targetNamedIn(options) === 'wasm' && !options.includes('--wasm-loader') ? 'loader' : undefined
}

/** Runs the compiler, on a server if one can be used. What it printed is kept as `logName`, after `rewrite`. */
export async function compile(
  attempt: Attempt,
  command: BuildCommand,
  logName: string,
  rewrite = (log: Buffer): Buffer => log
): Promise<Build | undefined> {
  const { test } = attempt
  const served = await compileOnServer(attempt, command)
  if (attempt.serverError) return undefined
  const result = served ?? (await runFor(attempt, wordsOf(command), { env: command.env }))
  const log = rewrite(result.stderr)
  attempt.files.set(logName, log)
  const crash = compilerCrash(result.termination, result.stderr, test.rules.refusal)
  const status = exitStatusOf(attempt, 'compiler', result, crash)
  if (status === undefined) return undefined
  const binary = command.output ?? ''
  return { log, binary: status === 0 && isFile(workFile(test, binary)) ? binary : undefined }
}
