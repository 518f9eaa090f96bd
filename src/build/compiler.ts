import type { Attempt } from '../attempt/attempt.js'
import { compilerCrash } from '../attempt/crash.js'
import { isFile } from '../common/files.js'
import { type Case, workFile } from '../suite/case.js'
import type { Project } from '../suite/project-file.js'
import { targetNamedIn } from '../suite/test-settings.js'
import type { Requirements } from '../toolchain/toolchain.js'
import type { Build, Builder } from './builders.js'
import { binaryName, BUILD_LOG, type BuildCommand, compilerCommand, wordsOf } from './command.js'
import { asFromMsbuild } from './msbuild.js'
import { compileOnServer } from './served.js'

/** Calls the compiler itself. For a `project` that saves the seconds which MSBuild takes to find the same command. */
export function compilerBuilder(test: Case, project?: Project): Builder {
  const output = project?.runtimeVersion === undefined ? binaryName(test, 'binary') : `${project.assembly}.dll`
  return {
    needs: { compiler: 'required', project, ...targetNeeds(test, project) },
    command: (attempt) => compilerCommand(attempt, test.sources, output),
    build: compile
  }
}

function targetNeeds(test: Case, project?: Project): Requirements {
  if (project?.runtimeVersion !== undefined) {
    const reason = 'as MSBuild gives a project'
    return { dotnet: true, runtimePackage: project.runtimeVersion, references: { mode: 'all', reason } }
  }
  if (project) return { libraries: librariesFor(test, project.options, project.packages) }
  return {
    dotnet: test.target === 'dotnet' || undefined,
    references: { mode: test.rules.references, reason: `as ${test.rules.generation}: ${test.rules.reason}` },
    libraries: librariesFor(test, test.flags, [])
  }
}

/** A variant gets its target's libraries. A test that names its own target gets only the loader, unless it names that too. */
function librariesFor({ isVariant }: Case, options: string[], packages: string[]): Requirements['libraries'] {
  if (isVariant) return { packages }
  return targetNamedIn(options) === 'wasm' && !options.includes('--wasm-loader') ? 'loader' : undefined
}

/** Runs the compiler, and keeps what it printed as `logName`. */
export async function compile(attempt: Attempt, command: BuildCommand, logName = BUILD_LOG): Promise<Build> {
  const { test } = attempt
  // A server's result is checked only for the test's own build, so no other build uses one.
  const served = logName === BUILD_LOG ? await compileOnServer(attempt, command) : undefined
  const result = served ?? (await attempt.run(wordsOf(command), { env: command.env }))
  const log = test.build.by === 'direct' ? asFromMsbuild(test, test.build.project, result.stderr) : result.stderr
  attempt.files.set(logName, log)
  const crash = compilerCrash(result.termination, result.stderr, test.rules.refusal)
  const status = attempt.exitStatus('compiler', result, crash)
  const binary = command.output ?? ''
  return { log, binary: status === 0 && isFile(workFile(test, binary)) ? binary : undefined }
}
