import path from 'node:path'
import { type AttemptContext, runFor } from '../attempt/context.js'
import { cliCrash } from '../attempt/crash.js'
import { kept, reached, stopped } from '../attempt/outcome.js'
import { crashed, statusOf } from '../attempt/process-failure.js'
import { isWindows } from '../common/child-process.js'
import { isFile, listFolder } from '../common/files.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { removeArtifact } from '../suite/artifacts.js'
import { type BuildMethod, type Case, workFile } from '../suite/case.js'
import { BUILD_LOG, type BuildCommand, type Builder, wordsOf } from './builder.js'

/** ghul-cli and its compiler write to different streams, whose order only one pipe keeps. */
const ONE_PIPE = isWindows ? [] : ['/bin/sh', '-c', 'exec "$0" "$@" 2>&1']

/** Has ghul-cli build a ghul-project.json. It fetches the compiler, the libraries and the linker itself. */
export function ghulCliBuilder(
  test: Case,
  { name, command: ghulCli }: Extract<BuildMethod, { by: 'ghul-cli' }>
): Builder {
  const { cliProgram, cliLibrary } = LAUNCHERS[test.target].extensions
  const file = name + (test.isLibrary ? cliLibrary : cliProgram)
  const command = ({ tools }: AttemptContext): BuildCommand => ({
    start: tools.ghulCli,
    options: ['build', '--target', test.target, ...test.flags],
    sources: [],
    output: null,
    env: {}
  })
  return {
    needs: { ghulCli, dotnet: ghulCli[0] === 'dotnet' || undefined },
    command,
    build: async (context) => {
      for (const stale of outputsNamed(test, file)) removeArtifact(test.workFolder, stale)
      const result = await runFor(context, [...ONE_PIPE, ...wordsOf(command(context))])
      const log = Buffer.concat([result.stdout, result.stderr])
      const files = kept({ [BUILD_LOG]: log })
      const status = statusOf(context, 'build', result, cliCrash(result.termination, log))
      if (status.isStopped) return stopped(files, status.outcome)
      if (status.value !== 0) return reached({ log }, files)
      const [binary] = outputsNamed(test, file)
      return binary === undefined
        ? stopped(files, crashed(context, 'build', `succeeded, but left no ${file} in out/${test.target}`, result))
        : reached({ log, binary }, files)
    }
  }
}

/** With `--debug` or `--optimise`, ghul-cli writes to a folder such as `out/llvm-debug-O1`. */
function outputsNamed(test: Case, file: string): string[] {
  return listFolder(workFile(test, 'out'))
    .filter((folder) => folder === test.target || folder.startsWith(`${test.target}-`))
    .map((folder) => path.join('out', folder, file))
    .filter((output) => isFile(workFile(test, output)))
}
