import path from 'node:path'
import { isFile } from '../common/files.js'
import { isWindows } from '../common/process-tree.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { removeArtifact } from '../suite/artifacts.js'
import { type Case, type Recipe, workFile } from '../suite/case.js'
import { cliCrash } from '../trial/crash.js'
import { kept, reached, stopped } from '../trial/outcome.js'
import { statusOf } from '../trial/process-failure.js'
import { runFor, type Trial } from '../trial/trial.js'
import { BUILD_LOG, type BuildCommand, type Builder, wordsOf } from './builder.js'

/** ghul-cli and its compiler write to different streams, whose order only one pipe keeps. */
const ONE_PIPE = isWindows ? [] : ['/bin/sh', '-c', 'exec "$0" "$@" 2>&1']

/** Has ghul-cli build a ghul-project.json. It fetches the compiler, the libraries and the linker itself. */
export function ghulCliBuilder(test: Case, { name, command: ghulCli }: Extract<Recipe, { by: 'ghul-cli' }>): Builder {
  const binary = path.join('out', test.target, name + LAUNCHERS[test.target].extensions.ghulCli)
  const command = ({ tools }: Trial): BuildCommand => ({
    start: tools.ghulCli,
    options: ['build', '--target', test.target, ...test.flags],
    sources: [],
    output: null,
    env: {}
  })
  return {
    needs: { ghulCli, dotnet: ghulCli[0] === 'dotnet' || undefined },
    command,
    build: async (trial) => {
      removeArtifact(test.workFolder, binary)
      const result = await runFor(trial, [...ONE_PIPE, ...wordsOf(command(trial))])
      const log = Buffer.concat([result.stdout, result.stderr])
      const status = statusOf(trial, 'build', result, cliCrash(result.ending, log))
      if (status.isStopped) return stopped(kept({ [BUILD_LOG]: log }), status.outcome)
      return reached(
        { log, binary: status.value === 0 && isFile(workFile(test, binary)) ? binary : undefined },
        kept({ [BUILD_LOG]: log })
      )
    }
  }
}
