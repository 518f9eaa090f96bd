import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { type Child, execChild, killGroup, killTree } from '../../common/child-process.js'
import { announceCommand } from '../../common/command-trace.js'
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
  /** Whether the compiler crashed, going by a build's status and output. */
  isCrash: (status: number, stderr: Buffer) => boolean
}

export type ServerError = 'died' | 'hung' | 'flooded' | 'garbled' | 'crashed'
/** `writes-to-folder`: the build wrote into the server's working directory, so it has to run in the test's. */
export type Reply = { stderr: Buffer } & (
  { status: number; server: Server } | { error: ServerError | 'writes-to-folder' }
)

const DONE = '\u0001build-done '
const WHOLE_DONE = new RegExp(`^${DONE}(\\d+)\\r?\\n$`)
const QUIT_GRACE_MS = 1000
/** How long to wait for a dead server's last output, since a child of it may hold the pipe open. */
const LAST_OUTPUT_MS = 200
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
    announceCommand({ words: this.child.spawnargs, cwd: request.folder, request: request.responseFile })
    const answer = await this.ask(this.forks ? `${file}\t${request.folder}` : file, request)
    const reply = 'status' in answer ? this.judge(answer, request) : answer
    if ('error' in reply) await this.kill()
    return reply
  }

  private judge({ status, stderr }: { status: number; stderr: Buffer }, { isCrash }: Request): Reply {
    // An exception may have left the server's state half changed.
    if (isCrash(status, stderr)) return { error: 'crashed', stderr }
    const wroteToOwnFolder = listFolder(path.join(this.scratch, EMPTY_FOLDER)).length > 0
    return wroteToOwnFolder ? { error: 'writes-to-folder', stderr } : { status, stderr, server: this }
  }

  private ask(line: string, { timeoutSeconds, signal }: Request): Promise<Reply> {
    return new Promise((resolve) => {
      const chunks: Buffer[] = []
      const settle = (reply: Reply): void => {
        clearTimeout(timer)
        signal.removeEventListener('abort', die)
        this.child.off('exit', dieSoon).off('close', die)
        this.onOutput = undefined
        resolve(reply)
      }
      const fail = (error: ServerError): void => settle({ error, stderr: Buffer.concat(chunks) })
      const die = (): void => fail('died')
      const dieSoon = (): void => {
        clearTimeout(timer)
        timer = setTimeout(die, LAST_OUTPUT_MS)
      }
      let timer = setTimeout(fail, timeoutSeconds * 1000, 'hung')
      signal.addEventListener('abort', die)
      this.child.once('exit', dieSoon).once('close', die)
      const read = replyReader(this, chunks)
      this.onOutput = (stream, chunk) => {
        const reply = read(stream, chunk)
        if (typeof reply === 'string') fail(reply)
        else if (reply) settle(reply)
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

/** Gathers one build's output in `chunks`, and gives the reply once the line that closes it has come. */
function replyReader(
  server: Server,
  chunks: Buffer[]
): (stream: Stream, chunk: Buffer) => Reply | ServerError | undefined {
  let size = 0
  let tail = ''
  return (stream, chunk) => {
    size += chunk.length
    if (size > OUTPUT_LIMIT_MIB * 1024 * 1024) return 'flooded'
    if (stream === 'stdout') return undefined
    chunks.push(chunk)
    tail += chunk.toString('latin1')
    const start = tail.indexOf(DONE)
    tail = tail.slice(start < 0 ? -DONE.length : start)
    if (start < 0 || !tail.includes('\n')) return undefined
    const status = WHOLE_DONE.exec(tail)?.[1]
    // If more output follows the closing line, a diagnostic only quoted that line.
    if (status === undefined) return 'garbled'
    return { status: Number(status), stderr: Buffer.concat(chunks).subarray(0, -tail.length), server }
  }
}
