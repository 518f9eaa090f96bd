import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import diagnostics from 'node:diagnostics_channel'
import { exec } from '@actions/exec'
import { messageOf } from './errors.js'
import { isWindows } from './process-tree.js'

export type Child = ChildProcessWithoutNullStreams

type Spawn = (options: { env?: object; detached?: boolean }) => unknown
type Claim = (child: Child, spawn: () => unknown) => unknown

// Each call is known by its own `env` object. AsyncLocalStorage would do too, but slows every promise before Node 24.
const claims = new WeakMap<object, Claim>()

// Node announces each child before spawning it.
diagnostics.subscribe('child_process', (message) => {
  const child = (message as { process: Child & { spawn: Spawn } }).process
  const spawn = child.spawn.bind(child)
  child.spawn = (options) => {
    const claim = options.env && claims.get(options.env)
    return claim ? claim(child, () => spawn({ ...options, detached: !isWindows })) : spawn(options)
  }
})

/**
 * Starts a command through @actions/exec and hands over the child, which exec keeps to itself.
 * The child leads a process group, and its streams are the caller's alone.
 */
export function execChild(command: readonly string[], cwd: string, variables: Record<string, string>): Promise<Child> {
  const [executable = '', ...args] = command
  return new Promise((resolve, reject) => {
    // Where spawning throws, exec never settles and its unhandled rejection ends the whole run.
    if (args.some((arg) => arg.includes('\0'))) throw new Error('an argument holds a NUL character')
    const env = { ...variables }
    claims.set(env, (child, spawn) => {
      child.once('error', reject).once('spawn', () => {
        // exec would gather all output into strings, at a cost that grows with the square of a line's length.
        child.stdout.removeAllListeners('data')
        child.stderr.removeAllListeners('data')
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
