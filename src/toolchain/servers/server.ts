import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { type Child, execChild, killGroup, killTree } from '../../common/child-process.js'
import type { Environment } from '../../common/environment.js'
import { listFolder, remove } from '../../common/files.js'
import { OUTPUT_LIMIT_MIB, type Stream } from '../../common/process.js'

/** How to start a server. Builds of an equal kind can share a server. */
export interface ServerKind {
  command: string[]
  env: Environment
  /** Whether it is a --fork-server, which forks for each build, rather than a --build-server. */
  forks: boolean
}

export interface Request {
  /** The whole command line, as the text of a response file. */
  responseFile: string
  folder: string
  timeoutSeconds: number
  signal: AbortSignal
}

/** `needs-folder`: the build wrote into the server's working directory, so it has to run in the test's. */
export type ServerError = 'died' | 'hung' | 'flooded' | 'garbled' | 'needs-folder'
export type Reply = { status: number; stderr: Buffer; server: Server } | { error: ServerError }

const DONE = '\u0001build-done '
const WHOLE_DONE = new RegExp(`^${DONE}(\\d+)\\r?\\n$`)
const QUIT_GRACE_MS = 1000
/** A server's working directory, inside its scratch folder. */
const EMPTY_FOLDER = 'empty'

/** One compiler process that runs one build at a time. */
export class Server {
  builds = 0
  /** False once anything has happened that could spoil its next reply. */
  isHealthy = true
  private onOutput?: (stream: Stream, chunk: Buffer) => void
  private readonly exited: Promise<unknown>
  private ending?: Promise<void>

  private constructor(
    private readonly child: Child,
    private readonly scratch: string,
    private readonly forks: boolean
  ) {
    this.exited = once(child, 'exit')
      .catch(() => undefined)
      .then(() => (this.isHealthy = false))
    child.stdout.on('data', (chunk: Buffer) => this.onOutput?.('stdout', chunk))
    // Output between builds would be read as part of the next reply, so the server is killed.
    child.stderr.on('data', (chunk: Buffer) => (this.onOutput ? this.onOutput('stderr', chunk) : void this.kill()))
  }

  static async start({ command, env, forks }: ServerKind): Promise<Server> {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ghul-server-'))
    const cwd = path.join(scratch, EMPTY_FOLDER)
    const mode = forks ? ['--fork-server', '-o', path.join(scratch, 'server')] : ['--build-server']
    try {
      fs.mkdirSync(cwd)
      return new Server(await execChild([...command, ...mode], cwd, env), scratch, forks)
    } catch (error) {
      remove(scratch)
      throw error
    }
  }

  /** After an error the server has been killed, so it writes no more files. */
  async build(request: Request): Promise<Reply> {
    const file = path.join(this.scratch, 'request.rsp')
    // ext4 flushes a file that is written over, which takes longer than making it anew.
    remove(file)
    fs.writeFileSync(file, request.responseFile)
    this.builds++
    const answer = await this.ask(this.forks ? `${file}\t${request.folder}` : file, request)
    const wroteToOwnFolder = 'status' in answer && listFolder(path.join(this.scratch, EMPTY_FOLDER)).length > 0
    const reply: Reply = wroteToOwnFolder ? { error: 'needs-folder' } : answer
    if ('error' in reply) await this.kill()
    return reply
  }

  private ask(line: string, { timeoutSeconds, signal }: Request): Promise<Reply> {
    return new Promise((resolve) => {
      const settle = (reply: Reply): void => {
        clearTimeout(timer)
        signal.removeEventListener('abort', die)
        this.child.off('exit', die)
        this.onOutput = undefined
        resolve(reply)
      }
      const die = (): void => settle({ error: 'died' })
      const timer = setTimeout(settle, timeoutSeconds * 1000, { error: 'hung' })
      signal.addEventListener('abort', die)
      this.child.once('exit', die)
      const read = replyReader(this)
      this.onOutput = (stream, chunk) => {
        const reply = read(stream, chunk)
        if (reply) settle(reply)
      }
      if (signal.aborted || !this.isHealthy) die()
      else this.child.stdin.write(`${line}\n`)
    })
  }

  /** Asks an idle server to exit, and kills it if it does not. */
  async quit(): Promise<void> {
    this.onOutput = () => undefined
    this.child.stdin.end('quit\n')
    const timer = setTimeout(() => void this.kill(), QUIT_GRACE_MS)
    await this.exited
    clearTimeout(timer)
    await this.kill()
  }

  private kill(): Promise<void> {
    this.isHealthy = false
    return (this.ending ??= this.endProcesses())
  }

  private async endProcesses(): Promise<void> {
    const { pid, exitCode, signalCode } = this.child
    if (exitCode === null && signalCode === null) await killTree(pid)
    await this.exited
    killGroup(pid)
    for (const pipe of [this.child.stdin, this.child.stdout, this.child.stderr]) pipe.destroy()
    remove(this.scratch)
  }
}

/** Gathers one build's output, and gives the reply once the line that closes it has come. */
function replyReader(server: Server): (stream: Stream, chunk: Buffer) => Reply | undefined {
  const chunks: Buffer[] = []
  let size = 0
  let tail = ''
  return (stream, chunk) => {
    size += chunk.length
    if (size > OUTPUT_LIMIT_MIB * 1024 * 1024) return { error: 'flooded' }
    if (stream === 'stdout') return undefined
    chunks.push(chunk)
    tail += chunk.toString('latin1')
    const start = tail.indexOf(DONE)
    tail = tail.slice(start < 0 ? -DONE.length : start)
    if (start < 0 || !tail.includes('\n')) return undefined
    const status = WHOLE_DONE.exec(tail)?.[1]
    // If more output follows the closing line, a diagnostic only quoted that line.
    if (status === undefined) return { error: 'garbled' }
    return { status: Number(status), stderr: Buffer.concat(chunks).subarray(0, -tail.length), server }
  }
}
