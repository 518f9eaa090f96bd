import path from 'node:path'
import { cliCrash } from '../attempt/crash.js'
import { isWindows } from '../common/child-process.js'
import type { Environment } from '../common/environment.js'
import { isFile, listFolder } from '../common/files.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { type BuildMethod, type Case, workFile } from '../suite/case.js'
import { removeGeneratedFile } from '../suite/generated-files.js'
import type { CompilerCommand } from '../toolchain/toolchain.js'
import type { Builder } from './builders.js'
import { BUILD_LOG, wordsOf } from './command.js'

/** ghul-cli and its compiler write to different streams. Joining them in one pipe keeps the order of the lines. */
const ONE_PIPE = isWindows ? [] : ['/bin/sh', '-c', 'exec "$0" "$@" 2>&1']

/** Has ghul-cli build a ghul-project.json. It fetches the libraries, and any compiler or linker that it is not given. */
export function ghulCliBuilder(
  testCase: Case,
  { name, command: ghulCli }: Extract<BuildMethod, { by: 'ghul-cli' }>
): Builder {
  const { cliProgram, cliLibrary } = LAUNCHERS[testCase.target].extensions
  const file = name + (testCase.isLibrary ? cliLibrary : cliProgram)
  const options = ['build', '--target', testCase.target, ...testCase.flags]
  return {
    needs: { ghulCli, dotnet: ghulCli[0] === 'dotnet' || undefined },
    command: ({ tools, compiler }) => ({
      start: tools.ghulCli,
      options,
      sources: [],
      output: null,
      env: compiler ? environmentFor(compiler, tools.env) : {}
    }),
    build: async (attempt, command) => {
      for (const stale of outputsNamed(testCase, file)) removeGeneratedFile(testCase.workFolder, stale)
      const result = await attempt.run([...ONE_PIPE, ...wordsOf(command)], { env: command.env })
      const log = Buffer.concat([result.stdout, result.stderr])
      attempt.files.set(BUILD_LOG, log)
      if (attempt.exitStatus('build', result, cliCrash(result.termination, log)) !== 0) return { log }
      const [binary] = outputsNamed(testCase, file)
      if (binary !== undefined) return { log, binary }
      return attempt.abortWithCrash('build', `succeeded, but left no ${file} in out/${testCase.target}`, result)
    }
  }
}

/**
 * Gives ghul-cli the run's compiler as a command, also for `compiler-version`. Its later releases refuse
 * GHUL_COMPILER_VERSION, and its earlier ones refuse that together with GHUL_COMPILER.
 */
function environmentFor(
  { command: [program = '', ...args], env }: CompilerCommand,
  toolsEnv: Environment
): Environment {
  const chosen = { ...env, GHUL_COMPILER: [program, ...args].join(' '), GHUL_COMPILER_VERSION: undefined }
  if (!program.includes(' ')) return chosen
  // ghul-cli would split a path such as C:\Program Files\dotnet\dotnet.exe.
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH'
  const folders = [path.dirname(program), toolsEnv[pathName] ?? process.env[pathName]].join(path.delimiter)
  return { ...chosen, GHUL_COMPILER: [path.basename(program), ...args].join(' '), [pathName]: folders }
}

/** With `--debug` or `--optimise`, ghul-cli writes to a folder such as `out/llvm-debug-O1`. */
function outputsNamed(testCase: Case, file: string): string[] {
  return listFolder(workFile(testCase, 'out'))
    .filter((folder) => folder === testCase.target || folder.startsWith(`${testCase.target}-`))
    .map((folder) => path.join('out', folder, file))
    .filter((output) => isFile(workFile(testCase, output)))
}
