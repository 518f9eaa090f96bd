import { spawn } from 'node:child_process'
import { once } from 'node:events'
import pidtree from 'pidtree'

export const isWindows = process.platform === 'win32'

function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name)
  } catch {
    // Already gone.
  }
}

/** Ends what a finished process left behind. Windows has no process groups to do this with. */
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
  // Frozen, the group can neither fork nor orphan its children while they are listed.
  signal(-leader, 'SIGSTOP')
  const descendants = await pidtree(leader).catch(() => [])
  for (const pid of [leader, ...descendants]) {
    killGroup(pid)
    signal(pid, 'SIGKILL')
  }
}
