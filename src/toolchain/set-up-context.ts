import os from 'node:os'
import path from 'node:path'
import { type Environment, variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import type { Log } from '../common/log.js'
import { describeTermination, runProcess, succeeded } from '../common/process.js'
import type { Settings } from '../model/settings.js'
import { excerptOfOutput } from '../snapshot/excerpt.js'
import type { DownloadCache } from './cache.js'

/** What every set-up step works with. */
export interface SetUpContext {
  settings: Settings
  log: Log
  cache: DownloadCache
  signal: AbortSignal
  /** Set when later runs will use the same toolchain, so that even one test repays a server. */
  isRepeated?: boolean
}

const SETUP_TIMEOUT_SECONDS = 900

/** The runner's tool cache, or the user's cache folder. */
export function toolCache(...parts: string[]): string {
  const userCache = variable('XDG_CACHE_HOME') ?? variable('LOCALAPPDATA') ?? path.join(os.homedir(), '.cache')
  return path.resolve(variable('RUNNER_TOOL_CACHE') ?? path.join(userCache, 'ghul-test'), ...parts)
}

/** .NET's name for this platform. */
export function runtimeIdentifier(): string {
  const architecture = process.arch === 'ia32' ? 'x86' : process.arch
  if (process.platform === 'win32') return `win-${architecture}`
  if (process.platform === 'darwin') return `osx-${architecture}`
  return `linux${isFile(`/lib/ld-musl-${os.machine()}.so.1`) && !isFile('/etc/debian_version') ? '-musl' : ''}-${architecture}`
}

/** Runs a set-up command in the working directory, and returns what it printed. */
export async function runSetupCommand(
  { settings, signal }: SetUpContext,
  command: string[],
  env: Environment
): Promise<string> {
  const result = await runProcess(command, {
    cwd: settings.workingDirectory,
    env,
    signal,
    timeoutSeconds: SETUP_TIMEOUT_SECONDS
  })
  if (succeeded(result)) return result.stdout.toString()
  const name = [path.basename(command[0] ?? ''), ...command.slice(1, 3).filter((word) => /^[a-z]+$/.test(word))].join(
    ' '
  )
  throw new SetupError(
    `\`${name}\` ${describeTermination(result.termination)}:\n${excerptOfOutput(result, settings.redactor)}`
  )
}
