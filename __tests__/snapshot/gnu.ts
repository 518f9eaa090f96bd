import { spawnSync } from 'node:child_process'

/** macOS has the BSD tools and Windows may have none, so comparisons with the GNU ones are skipped there. */
export function lacksGnu(tool: string): boolean {
  return !/\(GNU /.test(spawnSync(tool, ['--version'], { encoding: 'utf8' }).stdout ?? '')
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
