import { spawnSync } from 'node:child_process'
import { isWindows } from '../../src/common/child-process.js'

/** Comparisons are skipped on macOS, which has the BSD tools, and on Windows, whose ports may convert line ends. */
export function lacksGnu(tool: string): boolean {
  return isWindows || !/\(GNU /.test(spawnSync(tool, ['--version'], { encoding: 'utf8' }).stdout ?? '')
}

export function runGnu(tool: string, args: string[], options: { cwd?: string; input?: Buffer }): Buffer {
  const { status, stdout, stderr } = spawnSync(tool, args, {
    ...options,
    maxBuffer: Infinity,
    env: { ...process.env, LC_ALL: 'C' }
  })
  if (status !== 0 && status !== 1) throw new Error(`${tool} failed: ${stderr}`)
  return stdout
}
