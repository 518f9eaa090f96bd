import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import diagnostics from 'node:diagnostics_channel'
import { once } from 'node:events'
import os from 'node:os'
import path from 'node:path'
import { exec } from '@actions/exec'
import pidtree from 'pidtree'
import { announceCommand } from './command-trace.js'
import { childEnvironmentFilter, type Environment, variable } from './environment.js'
import { messageOf } from './errors.js'
import { listFolder, remove } from './files.js'

export type Child = ChildProcessWithoutNullStreams & { pid: number }

type SpawnOptions = { env?: Environment; envPairs: string[]; args: string[]; cwd?: string; detached?: boolean }
type Spawn = (options: SpawnOptions) => unknown

/** Node announces each child just before spawning it. That is the only way to reach one that a library starts. */
function interceptSpawns(intercept: (child: Child, options: SpawnOptions, spawn: Spawn) => unknown): void {
  diagnostics.subscribe('child_process', (message) => {
    const child = (message as { process: Child & { spawn: Spawn } }).process
    const spawn = child.spawn.bind(child)
    child.spawn = (options) => intercept(child, options, spawn)
  })
}

/** From now on every child's environment is filtered, even that of one that a library starts, such as tar. */
export function keepTokenFromChildren(): void {
  const filter = childEnvironmentFilter(variable('INPUT_TOKEN')?.trim())
  interceptSpawns((_, options, spawn) => spawn({ ...options, envPairs: filter(options.envPairs) }))
}

// Each call of execChild is known by its own `env` object. AsyncLocalStorage would slow every promise before Node 24.
const handlers = new WeakMap<object, (child: Child, spawn: () => unknown) => unknown>()

interceptSpawns((child, options, spawn) => {
  announceCommand({ words: options.args, cwd: options.cwd ?? '.' })
  const handler = options.env && handlers.get(options.env)
  return handler ? handler(child, () => spawn({ ...options, detached: !isWindows })) : spawn(options)
})

/**
 * Starts a command through @actions/exec and hands over the child, which exec keeps to itself.
 * The child leads a process group, and its streams are the caller's alone.
 */
export function execChild(command: readonly string[], cwd: string, variables: Environment): Promise<Child> {
  const [executable = '', ...args] = command
  return new Promise((resolve, reject) => {
    // Where spawning throws, exec never settles and its unhandled rejection ends the whole run.
    if (args.some((arg) => arg.includes('\0'))) throw new Error('an argument holds a NUL character')
    const env = { ...process.env, ...variables } as Record<string, string>
    handlers.set(env, (child, spawn) => {
      child.once('error', reject).once('spawn', () => {
        // exec would gather all output into strings, at a cost that grows with the square of a line's length.
        child.stdout.removeAllListeners('data')
        child.stderr.removeAllListeners('data')
        // A program may leave its input unread.
        child.stdin.on('error', () => undefined)
        resolve(child)
      })
      try {
        spawn()
      } catch (error) {
        reject(new Error(messageOf(error)))
      }
    })
    const quoted = `"${executable.replaceAll('"', '\\"')}"`
    exec(quoted, args, { cwd, env, silent: true, ignoreReturnCode: true }).catch(reject)
  })
}

export const isWindows = process.platform === 'win32'

/** The first number is the process that opened it. */
const DOTNET_ENDPOINT = /^(?:clr-debug-pipe|dotnet-diagnostic)-(\d+)-\d+-(?:in|out|socket)$/

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name)
  } catch {
    // Already gone.
  }
}

/** Kills the children that a finished process left running. Windows has no process groups to do this with. */
export function killGroup(leader: number): void {
  if (!isWindows) signal(-leader, 'SIGKILL')
}

/** Ends a running process with all its descendants, even those that moved to a group of their own. */
export async function killTree(leader: number): Promise<void> {
  if (isWindows) {
    const taskkill = spawn('taskkill', ['/pid', String(leader), '/t', '/f'], { stdio: 'ignore' })
    await once(taskkill, 'close').catch(() => signal(leader, 'SIGKILL'))
    return
  }
  // The group is stopped first, so that it cannot fork or orphan a child while its processes are listed.
  signal(-leader, 'SIGSTOP')
  const descendants = await pidtree(leader).catch(() => [])
  for (const pid of [leader, ...descendants]) {
    killGroup(pid)
    signal(pid, 'SIGKILL')
  }
  removeDotnetEndpoints([leader, ...descendants])
}

/** Every .NET process opens two pipes and a socket in the temporary folder, and a killed one leaves them there. */
function removeDotnetEndpoints(killed: number[]): void {
  try {
    for (const name of listFolder(os.tmpdir()))
      if (killed.includes(Number(DOTNET_ENDPOINT.exec(name)?.[1]))) remove(path.join(os.tmpdir(), name))
  } catch {
    // They are empty, and do no harm.
  }
}
