import { once } from 'node:events'
import { constants } from 'node:os'
import type { Writable } from 'node:stream'
import { type Child, execChild, killGroup, killTree } from './child-process.js'
import type { Environment } from './environment.js'
import { messageOf } from './errors.js'

export const OUTPUT_LIMIT_MIB = 64
/** How long the children of a finished process may keep its pipes open. */
const PIPE_GRACE_MS = 1000

export type Stream = 'stdout' | 'stderr'

/** Talks to a running program: given its stdin, returns what to do with each chunk of its stdout. */
export type InteractiveInput = (stdin: Writable, transcribe: (text: Buffer) => void) => (chunk: Buffer) => void

export interface ProcessOptions {
  cwd: string
  /** Laid over this process's own variables. */
  env?: Environment
  timeoutSeconds: number
  signal?: AbortSignal
  input?: Buffer | InteractiveInput
}

export type Termination =
  | { how: 'exited'; status: number; signal?: NodeJS.Signals }
  | { how: 'not-started'; reason: string }
  | { how: 'timed-out' }
  | { how: 'overflowed'; stream: Stream }

export interface ProcessResult extends Record<Stream, Buffer> {
  termination: Termination
}

/** Runs a command to its end within limits of time and output. Throws only when cancelled. */
export async function runProcess(command: readonly string[], options: ProcessOptions): Promise<ProcessResult> {
  options.signal?.throwIfAborted()
  let child: Child
  try {
    child = await execChild(command, options.cwd, options.env ?? {})
  } catch (error) {
    const reason = messageOf(error).replace(/\. Please verify.*/s, '')
    return { termination: { how: 'not-started', reason }, stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) }
  }
  const result = await supervise(child, options)
  options.signal?.throwIfAborted()
  return result
}

async function supervise(child: Child, options: ProcessOptions): Promise<ProcessResult> {
  let forcedTermination: Termination | undefined
  let killing: Promise<void> | undefined
  const kill = (): void => void (killing ??= killTree(child.pid))
  const stop = (termination: Termination): void => {
    forcedTermination ??= termination
    kill()
  }
  const output: Record<Stream, Buffer[]> = { stdout: [], stderr: [] }
  const sizes = { stdout: 0, stderr: 0 }
  const collect = (stream: Stream, chunk: Buffer): void => {
    sizes[stream] += chunk.length
    if (sizes[stream] <= OUTPUT_LIMIT_MIB * 1024 * 1024) output[stream].push(chunk)
    else stop({ how: 'overflowed', stream })
  }
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].on('data', (chunk: Buffer) => collect(stream, chunk))
  const transcribe = (text: Buffer): void => collect('stdout', text)
  if (typeof options.input === 'function') child.stdout.on('data', options.input(child.stdin, transcribe))
  else child.stdin.end(options.input)

  const closed = Promise.all([child.stdout, child.stderr].map((pipe) => new Promise((done) => pipe.on('close', done))))
  const timer = setTimeout(stop, options.timeoutSeconds * 1000, { how: 'timed-out' })
  options.signal?.addEventListener('abort', kill)
  if (options.signal?.aborted) kill()
  const exit = await exitOf(child)
  clearTimeout(timer)
  options.signal?.removeEventListener('abort', kill)
  await killing

  await waitBriefly(closed)
  killGroup(child.pid)
  await waitBriefly(closed)
  for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy()
  const bytesOf = (stream: Stream): Buffer => Buffer.concat(output[stream].splice(0))
  return { termination: forcedTermination ?? exit, stdout: bytesOf('stdout'), stderr: bytesOf('stderr') }
}

async function exitOf(child: Child): Promise<Termination> {
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null]
  // Shells and .NET report death by a signal as 128 plus its number, and expectations hold that form.
  if (signal) return { how: 'exited', status: 128 + constants.signals[signal], signal }
  return { how: 'exited', status: code ?? 1 }
}

async function waitBriefly(closed: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined
  // Going through setImmediate lets a busy event loop read what is waiting before it gives up.
  await Promise.race([closed, new Promise((done) => (timer = setTimeout(() => setImmediate(done), PIPE_GRACE_MS)))])
  clearTimeout(timer)
}

export function succeeded({ termination }: ProcessResult): boolean {
  return termination.how === 'exited' && termination.status === 0
}

export function describeTermination(termination: Termination): string {
  switch (termination.how) {
    case 'exited':
      return termination.signal ? `was killed by ${termination.signal}` : `exited with status ${termination.status}`
    case 'not-started':
      return `could not be started: ${termination.reason}`
    case 'timed-out':
      return 'timed out'
    case 'overflowed':
      return `wrote more than ${OUTPUT_LIMIT_MIB} MiB to ${termination.stream}`
  }
}
