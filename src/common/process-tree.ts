import { spawn } from 'node:child_process'
import { once } from 'node:events'
import os from 'node:os'
import path from 'node:path'
import pidtree from 'pidtree'
import { listFolder, remove } from './files.js'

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
