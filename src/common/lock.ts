// Locks that the system holds, and releases when their process ends. None can go stale, and none leaves a file.
import { once } from 'node:events'
import fs from 'node:fs'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { sha256 } from './hash.js'

const RETRY_MS = 50
/** Some releases of Node pad a socket's name to this length and some do not, so ours comes padded. */
const SOCKET_NAME_BYTES = 108
/** What `open` takes on macOS and the BSDs to lock what it opens. Node has no name for it. */
const O_EXLOCK = 0x20

type Release = () => void

interface Wait {
  signal: AbortSignal
  /** Called once, if another process has the folder. */
  onWait?: () => void
}

const locks = new Map<string, { taken: Promise<Release>; users: number }>()

/** Does `work` while no other process has this folder. Callers in one process share the lock. */
export async function withFolderLocked<T>(realFolder: string, wait: Wait, work: () => Promise<T>): Promise<T> {
  const shared = locks.get(realFolder) ?? { taken: take(realFolder, wait), users: 0 }
  locks.set(realFolder, shared)
  shared.users++
  let release: Release | undefined
  try {
    release = await shared.taken
    return await work()
  } finally {
    if (--shared.users === 0) {
      locks.delete(realFolder)
      release?.()
    }
  }
}

async function take(folder: string, { signal, onWait }: Wait): Promise<Release> {
  for (let tries = 0; ; tries++) {
    try {
      return await lock(folder)
    } catch (error) {
      const isTaken = ['EADDRINUSE', 'EAGAIN'].includes((error as NodeJS.ErrnoException).code ?? '')
      // A sandbox or a file system may offer no locks, and tests must still run there.
      if (!isTaken) return () => undefined
    }
    if (tries === 0) onWait?.()
    await sleep(RETRY_MS, undefined, { signal })
  }
}

async function lock(folder: string): Promise<Release> {
  const name = `ghul-test-${sha256(folder)}`
  if (process.platform !== 'linux' && process.platform !== 'win32') {
    const descriptor = fs.openSync(folder, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | O_EXLOCK)
    return () => fs.closeSync(descriptor)
  }
  // Only one process can listen under a name.
  const address = process.platform === 'linux' ? `\0${name}`.padEnd(SOCKET_NAME_BYTES, '-') : `\\\\.\\pipe\\${name}`
  const server = net.createServer((socket) => socket.destroy()).unref()
  await once(server.listen(address), 'listening')
  return () => void server.close()
}
