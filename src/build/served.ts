import fs from 'node:fs'
import path from 'node:path'
import { type AttemptContext, cultureOf, runFor } from '../attempt/context.js'
import { compilerCrash } from '../attempt/crash.js'
import { isFile } from '../common/files.js'
import type { ProcessResult } from '../common/process.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { removeArtifacts } from '../suite/artifacts.js'
import { type Case, expects, nameOfCase, workFile } from '../suite/case.js'
import { responseFileText } from '../toolchain/compiler/response-file.js'
import type { Reply, Server, ServerError, ServerKind } from '../toolchain/servers/server.js'
import { type BuildCommand, wordsOf } from './builder.js'

/** A hang costs a served build no more than this, before it is built cold with the whole timeout. */
const MAX_SERVED_SECONDS = 60
/** These name a file that need not exist yet. */
const OUTPUT_OPTIONS = ['-o', '--output', '--wat', '--llvm-output']

const FAULTS: Record<ServerError, string | undefined> = {
  died: 'died',
  hung: 'hung',
  flooded: 'wrote without end',
  garbled: 'gave no clear answer',
  'needs-folder': undefined
}

export interface Compiled {
  result: ProcessResult
  server?: Server
}

/** Runs a call of the compiler on a server where one can take it and answers, and else cold. */
export async function runCompiler(context: AttemptContext, command: BuildCommand): Promise<Compiled> {
  const { test, tools, serving } = context
  const cold = (): Promise<ProcessResult> => runFor(context, wordsOf(command), { env: command.env })
  const asked = await askServer(context, command)
  context.signal.throwIfAborted()
  if (!asked) return { result: await cold() }
  const { reply, server } = asked
  const result = 'status' in reply ? resultOf(test, command, reply) : undefined
  const hasVerdict = ({ termination, stderr }: ProcessResult): boolean =>
    compilerCrash(termination, stderr, test.rules.refusal) === undefined
  const isAnswered = result !== undefined && hasVerdict(result)
  if (isAnswered && !showsItsPath(test, command)) return { result, server }

  // An exception may have left its state half changed.
  if (server && result && !isAnswered) serving?.pool?.dismiss(server)
  removeArtifacts(test, tools.runtimeDll)
  const started = performance.now()
  const again = await cold()
  const silence = 'silence' in reply ? reply.silence : 'garbled'
  const fault = isAnswered || !hasVerdict(again) ? undefined : FAULTS[silence]
  const what = `${fault ?? ''} on ${nameOfCase(test)}`
  // A build that is slow when cold too is no sign of a hang.
  if (fault && silence === 'hung' && performance.now() - started < servedSeconds(context) * 500) serving?.stop(what)
  else if (fault) serving?.strike(what)
  return { result: again }
}

function servedSeconds({ timeoutSeconds }: AttemptContext): number {
  return Math.min(timeoutSeconds, MAX_SERVED_SECONDS)
}

async function askServer(
  context: AttemptContext,
  command: BuildCommand
): Promise<{ reply: Reply; server?: Server } | undefined> {
  const { test, signal } = context
  const pool = context.serving?.pool
  const kind = pool && !needsItsFolder(test, command) ? kindFor(context, command) : undefined
  if (!pool || !kind) return undefined
  const absolute = (name: string): string => test.workFolder + path.sep + name
  const { sources, output } = command
  const responseFile = responseFileText(
    wordsOf({ ...command, start: [], sources: sources.map(absolute), output: output && absolute(output) })
  )
  if (responseFile === undefined) return undefined
  return pool.build(kind, { responseFile, folder: test.workFolder, timeoutSeconds: servedSeconds(context), signal })
}

function kindFor({ test, tools }: AttemptContext, { start, options, env: own }: BuildCommand): ServerKind | undefined {
  const offer = tools.compiler?.servers
  const env = { ...tools.env, ...cultureOf(test), ...own }
  if (offer?.forks && test.target !== 'dotnet') return { command: [...start, ...options], env, forks: true }
  return offer?.builds ? { command: start, env, forks: false } : undefined
}

/** A server has a working directory of its own, where a relative path would lead elsewhere. */
function needsItsFolder(test: Case, { options }: BuildCommand): boolean {
  const isRelativePath = (word: string, index: number): boolean =>
    !word.startsWith('-') &&
    !path.isAbsolute(word.replace(/^@/, '')) &&
    (/^@|[/\\]|\.[a-z]+$/i.test(word) ||
      OUTPUT_OPTIONS.includes(options[index - 1] ?? '') ||
      fs.existsSync(workFile(test, word)))
  // The compiler hands its output's path to chmod without quotes, and a request is one line.
  return /[\s"']/.test(test.workFolder) || options.some(isRelativePath)
}

/** The reply with its files named as a cold build names them, before anything is sorted. */
function resultOf(
  { workFolder }: Case,
  { sources, output }: BuildCommand,
  { status, stderr }: { status: number; stderr: Buffer }
): ProcessResult {
  const asBytes = (text: string): string => Buffer.from(text).toString('latin1')
  const text = [...sources, ...(output === null ? [] : [output])].reduce(
    (log, name) => log.replaceAll(asBytes(workFolder + path.sep + name), () => asBytes(name)),
    stderr.toString('latin1')
  )
  return { termination: { how: 'exited', status }, stdout: Buffer.alloc(0), stderr: Buffer.from(text, 'latin1') }
}

/** ildasm breaks a long string over lines, where a source's absolute path could no longer be made relative. */
function showsItsPath(test: Case, { output }: BuildCommand): boolean {
  const binary = workFile(test, output ?? '')
  return (
    expects(test, SNAPSHOTS.il.expected) &&
    isFile(binary) &&
    fs.readFileSync(binary).includes(test.workFolder, 0, 'utf16le')
  )
}
