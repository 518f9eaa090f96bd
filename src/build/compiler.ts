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
export function compilerBuilder(testCase: Case, project?: Project): Builder {
  const output = project?.runtimeVersion === undefined ? binaryName(testCase, 'binary') : `${project.assembly}.dll`
  return {
    needs: { compiler: 'required', project, ...targetNeeds(testCase, project) },
    command: (attempt) => compilerCommand(attempt, testCase.sources, output),
    build: compile
  }
}

function targetNeeds(testCase: Case, project?: Project): Requirements {
  if (project?.runtimeVersion !== undefined) {
    const reason = 'as MSBuild gives a project'
    return { dotnet: true, runtimePackage: project.runtimeVersion, references: { mode: 'all', reason } }
  }
  if (project) return { libraries: librariesFor(testCase, project.options, project.packages) }
  return {
    dotnet: testCase.target === 'dotnet' || undefined,
    references: {
      mode: testCase.rules.references,
      reason: `as ${testCase.rules.generation}: ${testCase.rules.reason}`
    },
    libraries: librariesFor(testCase, testCase.flags, [])
  }
}

/** A variant gets its target's libraries. A test that names its own target gets only the loader, unless it names that too. */
function librariesFor({ isVariant }: Case, options: string[], packages: string[]): Requirements['libraries'] {
  if (isVariant) return { packages }
  return targetNamedIn(options) === 'wasm' && !options.includes('--wasm-loader') ? 'loader' : undefined
}

/** Runs the compiler, and keeps what it printed as `logName`. */
export async function compile(attempt: Attempt, command: BuildCommand, logName = BUILD_LOG): Promise<Build> {
  const { testCase, servers } = attempt
  // A server's result is checked only for the test's own build, so no other build uses one.
  const result =
    servers && logName === BUILD_LOG
      ? await compileOnServer(attempt, servers, command)
      : await attempt.run(wordsOf(command), { env: command.env })
  const log =
    testCase.build.by === 'direct' ? asFromMsbuild(testCase, testCase.build.project, result.stderr) : result.stderr
  attempt.files.set(logName, log)
  const crash = compilerCrash(result.termination, result.stderr, testCase.rules.refusal)
  const status = attempt.exitStatus('compiler', result, crash)
  const binary = command.output ?? ''
  return { log, binary: status === 0 && isFile(workFile(testCase, binary)) ? binary : undefined }
}
