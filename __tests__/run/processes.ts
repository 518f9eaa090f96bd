import { spawnSync } from 'node:child_process'
import { expect, vi } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'

export const STUBBORN = `process.on("SIGTERM", () => {}); setTimeout(() => {}, 170000)`

/** A scripted step that starts a child on the same pipes, which ignores SIGTERM. Its pid goes into `child.pid`. */
export const START_CHILD = [
  `js const child = require('child_process').spawn(process.execPath, ['-e', '${STUBBORN}'], { stdio: 'inherit' })`,
  `child.unref()`,
  `fs.writeFileSync('child.pid', String(child.pid))`
].join('; ')

export async function expectEnded(printedPid: string | Buffer): Promise<void> {
  const pid = Number(printedPid.toString())
  expect(pid).toBeGreaterThan(0)
  await vi.waitFor(() => {
    if (isWindows) return expect(() => process.kill(pid, 0)).toThrow()
    // A container may have nothing that reaps orphans.
    expect(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout).toMatch(/^\s*(Z|$)/)
  }, 10_000)
}
