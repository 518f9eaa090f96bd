import fs from 'node:fs'
import path from 'node:path'
import type { Attempt, AttemptContext } from '../attempt/attempt.js'
import { compilerCrash } from '../attempt/crash.js'
import { cultureOf } from '../attempt/process.js'
import { isFile } from '../common/files.js'
import type { ProcessResult } from '../common/process.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects, workFile } from '../suite/case.js'
import { responseFileText } from '../toolchain/compiler/compiler.js'
import type { Reply, ServerKind } from '../toolchain/servers/server.js'
import { type BuildCommand, wordsOf } from './command.js'

/** A served build is given up after this long. The next attempt has the whole timeout. */
const MAX_SERVED_SECONDS = 60
/** Options that name a file that need not exist yet. */
const OUTPUT_OPTIONS = ['-o', '--output', '--wat', '--llvm-output']

/**
 * The result of a call of the compiler on a server. Undefined if no server can take the call,
 * or if one gave no usable answer, which is recorded as `serverError`.
 */
export async function compileOnServer(attempt: Attempt, command: BuildCommand): Promise<ProcessResult | undefined> {
  const { test, servers } = attempt
  const reply = await askServer(attempt, command)
  attempt.signal.throwIfAborted()
  if (!reply) return undefined
  if ('error' in reply) {
    attempt.serverError = reply.error
    return undefined
  }
  const result = resultOf(test, command, reply)
  if (compilerCrash(result.termination, result.stderr, test.rules.refusal) !== undefined) {
    // An exception may have left the server's state half changed.
    servers?.dismiss(reply.server)
    attempt.serverError = 'garbled'
  } else if (holdsAbsolutePath(test, command)) {
    attempt.serverError = 'needs-folder'
  } else {
    attempt.server = reply.server
  }
  return attempt.serverError ? undefined : result
}

async function askServer(context: AttemptContext, command: BuildCommand): Promise<Reply | undefined> {
  const { test, servers, signal } = context
  if (!servers || needsItsFolder(test, command)) return undefined
  const kind = kindFor(context, command)
  const absolute = (name: string): string => test.workFolder + path.sep + name
  const { sources, output } = command
  const responseFile = responseFileText(
    wordsOf({ ...command, start: [], sources: sources.map(absolute), output: output && absolute(output) })
  )
  if (!kind || responseFile === undefined) return undefined
  const timeoutSeconds = Math.min(context.timeoutSeconds, MAX_SERVED_SECONDS)
  return servers.build(kind, { responseFile, folder: test.workFolder, timeoutSeconds, signal })
}

function kindFor({ test, tools }: AttemptContext, { start, options, env: own }: BuildCommand): ServerKind | undefined {
  const support = tools.compiler?.servers
  const env = { ...tools.env, ...cultureOf(test), ...own }
  if (support?.forks && test.target !== 'dotnet') return { command: [...start, ...options], env, forks: true }
  return support?.builds ? { command: start, env, forks: false } : undefined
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

/** Makes the paths in a reply relative, as in a cold build. Diagnostics are sorted by path, so this must come first. */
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
function holdsAbsolutePath(test: Case, { output }: BuildCommand): boolean {
  const binary = workFile(test, output ?? '')
  return (
    expects(test, SNAPSHOTS.il.expected) &&
    isFile(binary) &&
    fs.readFileSync(binary).includes(test.workFolder, 0, 'utf16le')
  )
}
