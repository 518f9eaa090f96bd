import path from 'node:path'
import { cliCrash } from '../attempt/crash.js'
import { isWindows } from '../common/child-process.js'
import { isFile, listFolder } from '../common/files.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { removeArtifact } from '../suite/artifacts.js'
import { type BuildMethod, type Case, workFile } from '../suite/case.js'
import type { Builder } from './builders.js'
import { BUILD_LOG, wordsOf } from './command.js'

/** ghul-cli and its compiler write to different streams. Joining them in one pipe keeps the order of the lines. */
const ONE_PIPE = isWindows ? [] : ['/bin/sh', '-c', 'exec "$0" "$@" 2>&1']

/** Has ghul-cli build a ghul-project.json. It fetches the compiler, the libraries and the linker itself. */
export function ghulCliBuilder(
  test: Case,
  { name, command: ghulCli }: Extract<BuildMethod, { by: 'ghul-cli' }>
): Builder {
  const { cliProgram, cliLibrary } = LAUNCHERS[test.target].extensions
  const file = name + (test.isLibrary ? cliLibrary : cliProgram)
  const options = ['build', '--target', test.target, ...test.flags]
  return {
    needs: { ghulCli, dotnet: ghulCli[0] === 'dotnet' || undefined },
    command: ({ tools }) => ({ start: tools.ghulCli, options, sources: [], output: null, env: {} }),
    build: async (attempt, command) => {
      for (const stale of outputsNamed(test, file)) removeArtifact(test.workFolder, stale)
      const result = await attempt.run([...ONE_PIPE, ...wordsOf(command)])
      const log = Buffer.concat([result.stdout, result.stderr])
      attempt.files.set(BUILD_LOG, log)
      if (attempt.exitStatus('build', result, cliCrash(result.termination, log)) !== 0) return { log }
      const [binary] = outputsNamed(test, file)
      if (binary !== undefined) return { log, binary }
      return attempt.abortWithCrash('build', `succeeded, but left no ${file} in out/${test.target}`, result)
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
