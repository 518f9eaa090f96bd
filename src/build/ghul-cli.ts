import path from 'node:path'
import { cliCrash } from '../attempt/crash.js'
import { isWindows } from '../common/child-process.js'
import { isFile, listFolder } from '../common/files.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { type BuildMethod, type Case, workFile } from '../suite/case.js'
import { removeGeneratedFile } from '../suite/generated-files.js'
import type { Builder } from './builders.js'
import { BUILD_LOG, wordsOf } from './command.js'

/** ghul-cli and its compiler write to different streams. Joining them in one pipe keeps the order of the lines. */
const ONE_PIPE = isWindows ? [] : ['/bin/sh', '-c', 'exec "$0" "$@" 2>&1']

/** Has ghul-cli build a ghul-project.json. It fetches the compiler, the libraries and the linker itself. */
export function ghulCliBuilder(
  testCase: Case,
  { name, command: ghulCli }: Extract<BuildMethod, { by: 'ghul-cli' }>
): Builder {
  const { cliProgram, cliLibrary } = LAUNCHERS[testCase.target].extensions
  const file = name + (testCase.isLibrary ? cliLibrary : cliProgram)
  const options = ['build', '--target', testCase.target, ...testCase.flags]
  return {
    needs: { ghulCli, dotnet: ghulCli[0] === 'dotnet' || undefined },
    command: ({ tools }) => ({ start: tools.ghulCli, options, sources: [], output: null, env: {} }),
    build: async (attempt, command) => {
      for (const stale of outputsNamed(testCase, file)) removeGeneratedFile(testCase.workFolder, stale)
      const result = await attempt.run([...ONE_PIPE, ...wordsOf(command)])
      const log = Buffer.concat([result.stdout, result.stderr])
      attempt.files.set(BUILD_LOG, log)
      if (attempt.exitStatus('build', result, cliCrash(result.termination, log)) !== 0) return { log }
      const [binary] = outputsNamed(testCase, file)
      if (binary !== undefined) return { log, binary }
      return attempt.abortWithCrash('build', `succeeded, but left no ${file} in out/${testCase.target}`, result)
    }
  }
}

/** With `--debug` or `--optimise`, ghul-cli writes to a folder such as `out/llvm-debug-O1`. */
function outputsNamed(testCase: Case, file: string): string[] {
  return listFolder(workFile(testCase, 'out'))
    .filter((folder) => folder === testCase.target || folder.startsWith(`${testCase.target}-`))
    .map((folder) => path.join('out', folder, file))
    .filter((output) => isFile(workFile(testCase, output)))
}
