import { AsyncLocalStorage } from 'node:async_hooks'
import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import diagnostics from 'node:diagnostics_channel'
import { exec } from '@actions/exec'
import { messageOf } from './errors.js'
import { isWindows } from './process-tree.js'

export type Child = ChildProcessWithoutNullStreams

interface Unspawned extends Child {
  spawn: (options: { detached?: boolean }) => unknown
}

const claims = new AsyncLocalStorage<(child: Unspawned) => void>()

// Node announces each child before spawning it, in the context of the call that asked for it.
diagnostics.subscribe('child_process', (message) => claims.getStore()?.((message as { process: Unspawned }).process))

/**
 * Starts a command through @actions/exec and hands over the child, which exec keeps to itself.
 * The child leads a process group, and its streams are the caller's alone.
 */
export function execChild(command: readonly string[], cwd: string, env: Record<string, string>): Promise<Child> {
  const [executable = '', ...args] = command
  return new Promise((resolve, reject) => {
    // Where spawning throws, exec never settles and its unhandled rejection ends the whole run.
    if (args.some((arg) => arg.includes('\0'))) throw new Error('an argument holds a NUL character')
    let claimed = false
    const claim = (child: Unspawned): void => {
      if (claimed) return
      claimed = true
      const spawn = child.spawn.bind(child)
      child.spawn = (options) => {
        try {
          spawn({ ...options, detached: !isWindows })
        } catch (error) {
          reject(new Error(messageOf(error)))
        }
      }
      child.once('error', reject).once('spawn', () => {
        // exec would gather all output into strings, at a cost that grows with the square of a line's length.
        child.stdout.removeAllListeners('data')
        child.stderr.removeAllListeners('data')
        resolve(child)
      })
    }
    const quoted = `"${executable.replaceAll('"', '\\"')}"`
    claims.run(claim, () => exec(quoted, args, { cwd, env, silent: true, ignoreReturnCode: true })).catch(reject)
  })
}
