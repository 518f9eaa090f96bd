import os from 'node:os'
import path from 'node:path'
import { memoise } from '../common/collections.js'
import { type Environment, variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import type { Log } from '../common/log.js'
import { isWithin, relativePosix } from '../common/paths.js'
import { describeTermination, type ProcessOptions, runProcess, succeeded } from '../common/process.js'
import type { Settings } from '../model/settings.js'
import { excerptOfOutput } from '../snapshot/excerpt.js'
import type { Configuration } from '../suite/configuration.js'

/** What the caller gives to set-up. Fetching an SDK or a package needs no more. */
export interface SetUpContext {
  settings: Settings
  log: Log
  cache: DownloadCache
  signal: AbortSignal
  /** Set in watch mode, where later runs reuse the toolchain, so a server is worth starting even for one test. */
  isRepeated?: boolean
}

/** One call of `setUpToolchain`. */
export interface SetUp extends SetUpContext {
  configuration: Configuration
  /** Adds a row to the report's table of tools. A repeated row is listed once. */
  record: (name: (typeof TOOL_ROWS)[number], value: string, reason: string, identity?: string) => void
}

/** The names in the report's table of tools, in the order in which it lists them. */
export const TOOL_ROWS = [
  'Compiler',
  '.NET SDK',
  '.NET runtime',
  'Runtime',
  'References',
  'Compiler server',
  'Precompiled',
  'ghul-cli',
  'Library',
  'ghul-llvm',
  'Wasm host',
  'Node',
  'ildasm'
] as const

/** Makes a step run once in each set-up for the same arguments, however many cases ask for it. */
export function once<A extends unknown[], R>(step: (setUp: SetUp, ...args: A) => R): typeof step {
  const memoised = new WeakMap<SetUp, (...args: A) => R>()
  return (setUp, ...args) => {
    const run = memoised.get(setUp) ?? memoise((...given: A) => step(setUp, ...given))
    memoised.set(setUp, run)
    return run(...args)
  }
}

/** A path for the user to read: relative if it is inside the repository. */
export function shownPath(root: string, file: string): string {
  return isWithin(root, file) ? relativePosix(root, file) : file
}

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

const SETUP_TIMEOUT_SECONDS = 900

/** Runs a set-up command, by default in the working directory, and returns what it printed. */
export async function runSetupCommand(
  { settings: { workingDirectory, redactor }, signal }: SetUpContext,
  command: string[],
  env?: Environment,
  { cwd = workingDirectory, timeoutSeconds = SETUP_TIMEOUT_SECONDS, input }: Partial<ProcessOptions> = {}
): Promise<string> {
  const result = await runProcess(command, { cwd, env, input, signal, timeoutSeconds })
  if (succeeded(result)) return result.stdout.toString()
  const [program = '', ...args] = command
  const verbs = args.slice(0, 2).filter((word) => /^[a-z]+$/.test(word))
  const name = [path.basename(program), ...verbs].join(' ')
  throw new SetupError(`\`${name}\` ${describeTermination(result.termination)}:\n${excerptOfOutput(result, redactor)}`)
}

/** Keeps folders between runs on machines that start empty. Its methods never throw, so a broken cache cannot fail a run. */
export interface DownloadCache {
  restore(key: string, folder: string): Promise<boolean>
  save(key: string, folder: string): Promise<void>
}

export const NO_CACHE: DownloadCache = {
  restore: () => Promise.resolve(false),
  save: () => Promise.resolve()
}
