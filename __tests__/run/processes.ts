import { spawnSync } from 'node:child_process'
import { expect, vi } from 'vitest'

const STUBBORN = `process.on("SIGTERM", () => {}); setTimeout(() => {}, 170000)`

/** A scripted step that starts a child on the same pipes, which ignores SIGTERM. Its pid goes into `child.pid`. */
export const START_CHILD = [
  `js const child = require('child_process').spawn(process.execPath, ['-e', '${STUBBORN}'], { stdio: 'inherit' })`,
  `child.unref()`,
  `fs.writeFileSync('child.pid', String(child.pid))`
].join('; ')

export async function expectEnded(pid: string): Promise<void> {
  expect(Number(pid)).toBeGreaterThan(0)
  // A container may have nothing that reaps orphans.
  await vi.waitFor(
    () => expect(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout).toMatch(/^\s*(Z|$)/),
    10_000
  )
}
