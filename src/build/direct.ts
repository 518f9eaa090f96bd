import type { AttemptContext } from '../attempt/context.js'
import { type Case, workFile } from '../suite/case.js'
import type { Project } from '../suite/recipes/project-file.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { BUILD_LOG, type BuildCommand, type Builder } from './builder.js'
import { binaryName, compile, compilerCommand, librariesFor, targetOptions } from './compile.js'
import { spelledAsExpected, withProjectNamed } from './project-log.js'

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
    needs: { compiler: 'called', project, ...targetNeeds },
    command,
    build: (context) =>
      compile(context, command(context), BUILD_LOG, (log) =>
        spelledAsExpected(test, withProjectNamed(log, workFile(test, project.file)))
      )
  }
}
