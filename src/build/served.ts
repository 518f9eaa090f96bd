import fs from 'node:fs'
import path from 'node:path'
import { type Attempt, cultureOf, StepAborted } from '../attempt/attempt.js'
import { compilerCrash } from '../attempt/crash.js'
import { isFile } from '../common/files.js'
import type { ProcessResult } from '../common/process.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects, workFile } from '../suite/case.js'
import { responseFileText } from '../toolchain/compiler/compiler.js'
import type { ServerError, ServerKind } from '../toolchain/servers/server.js'
import { type BuildCommand, wordsOf } from './command.js'

/** A served build is given up after this long. The next attempt has the whole timeout. */
const MAX_SERVED_SECONDS = 60
/** Options that name a file that need not exist yet. */
const OUTPUT_OPTIONS = ['-o', '--output', '--wat', '--llvm-output']

/** Calls the compiler on a server. Undefined if no server can take the call. */
export async function compileOnServer(attempt: Attempt, command: BuildCommand): Promise<ProcessResult | undefined> {
  const { testCase, servers, settings, signal } = attempt
  if (!servers || needsItsFolder(testCase, command)) return undefined
  const kind = kindFor(attempt, command)
  const absolute = (name: string): string => testCase.workFolder + path.sep + name
  const { sources, output } = command
  const words = wordsOf({ ...command, start: [], sources: sources.map(absolute), output: output && absolute(output) })
  const responseFile = responseFileText(words)
  if (!kind || responseFile === undefined) return undefined

  const timeoutSeconds = Math.min(settings.timeoutSeconds, MAX_SERVED_SECONDS)
  const reply = await servers.build(kind, { responseFile, folder: testCase.workFolder, timeoutSeconds, signal })
  signal.throwIfAborted()
  if (!reply) return undefined
  if ('error' in reply) abortWithServerError(attempt, reply.error)
  const result = resultOf(testCase, command, reply.status, reply.stderr)
  if (compilerCrash(result.termination, result.stderr, testCase.rules.refusal) !== undefined) {
    // An exception may have left the server's state half changed.
    servers.dismiss(reply.server)
    abortWithServerError(attempt, 'garbled')
  }
  if (holdsAbsolutePath(testCase, command)) abortWithServerError(attempt, 'needs-folder')
  attempt.server = reply.server
  return result
}

function abortWithServerError(attempt: Attempt, error: ServerError): never {
  attempt.serverError = error
  throw new StepAborted()
}

function kindFor({ testCase, tools }: Attempt, { start, options, env: own }: BuildCommand): ServerKind | undefined {
  const support = tools.compiler?.servers
  const env = { ...tools.env, ...cultureOf(testCase), ...own }
  if (support?.forks && testCase.target !== 'dotnet') return { command: [...start, ...options], env, forks: true }
  return support?.builds ? { command: start, env, forks: false } : undefined
}

/** A server has a working directory of its own, where a relative path would lead elsewhere. */
function needsItsFolder(testCase: Case, { options }: BuildCommand): boolean {
  const isRelativePath = (word: string, index: number): boolean =>
    !word.startsWith('-') &&
    !path.isAbsolute(word.replace(/^@/, '')) &&
    (/^@|[/\\]|\.[a-z]+$/i.test(word) ||
      OUTPUT_OPTIONS.includes(options[index - 1] ?? '') ||
      fs.existsSync(workFile(testCase, word)))
  // The compiler hands its output's path to chmod without quotes, and a request is one line.
  return /[\s"']/.test(testCase.workFolder) || options.some(isRelativePath)
}

/** Makes the paths in a reply relative, as in a cold build. Diagnostics are sorted by path, so this must come first. */
function resultOf(
  { workFolder }: Case,
  { sources, output }: BuildCommand,
  status: number,
  stderr: Buffer
): ProcessResult {
  const asBytes = (text: string): string => Buffer.from(text).toString('latin1')
  let text = stderr.toString('latin1')
  for (const name of sources.concat(output ?? []))
    text = text.replaceAll(asBytes(workFolder + path.sep + name), () => asBytes(name))
  return { termination: { how: 'exited', status }, stdout: Buffer.alloc(0), stderr: Buffer.from(text, 'latin1') }
}

/** ildasm breaks a long string over lines, where a source's absolute path could no longer be made relative. */
function holdsAbsolutePath(testCase: Case, { output }: BuildCommand): boolean {
  const binary = workFile(testCase, output ?? '')
  if (!expects(testCase, SNAPSHOTS.il.expected) || !isFile(binary)) return false
  return fs.readFileSync(binary).includes(testCase.workFolder, 0, 'utf16le')
}
