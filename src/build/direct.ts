import { type Case, workFile } from '../suite/case.js'
import type { Project } from '../suite/recipes/project-file.js'
import type { Needs } from '../toolchain/toolchain.js'
import type { Trial } from '../trial/trial.js'
import { BUILD_LOG, type BuildCommand, type Builder } from './builder.js'
import { binaryName, compile, compilerCommand, librariesFor, targetOptions } from './compile.js'
import { spelledAsExpected, withProjectNamed } from './project-log.js'

/** Calls the compiler as MSBuild would for this project, without the seconds that MSBuild takes to find that out. */
export function directBuilder(test: Case, project: Project): Builder {
  const { runtimeVersion, options } = project
  const output = runtimeVersion === undefined ? binaryName(test, 'binary') : `${project.assembly}.dll`
  const command = (trial: Trial): BuildCommand =>
    compilerCommand(
      trial,
      ['--v3', ...options, ...test.flags, ...targetOptions(trial), ...trial.tools.references],
      test.sources,
      output
    )
  const targetNeeds: Needs =
    runtimeVersion === undefined
      ? { libraries: librariesFor(test, options, project.packages) }
      : {
          dotnet: true,
          runtimePackage: runtimeVersion,
          references: { mode: 'all', reason: 'as MSBuild gives a project' }
        }
  return {
    needs: { compiler: 'called', project, ...targetNeeds },
    command,
    build: (trial) =>
      compile(trial, command(trial), BUILD_LOG, (log) =>
        spelledAsExpected(test, withProjectNamed(log, workFile(test, project.file)))
      )
  }
}
