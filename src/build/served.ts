import fs from 'node:fs'
import path from 'node:path'
import { type Attempt, cultureOf, StepAborted } from '../attempt/attempt.js'
import { compilerCrash } from '../attempt/crash.js'
import { isFile } from '../common/files.js'
import type { ProcessResult } from '../common/process.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects, workFile } from '../suite/case.js'
import { responseFileText } from '../toolchain/compiler/compiler.js'
import { type ColdReason, coldReasonOf } from '../toolchain/servers/cold-reasons.js'
import type { ServerSource } from '../toolchain/servers/pool.js'
import type { ServerKind } from '../toolchain/servers/server.js'
import { type BuildCommand, wordsOf } from './command.js'

/** A served build is given up after this long. The next attempt has the whole timeout. */
const MAX_SERVED_SECONDS = 60

/** Calls the compiler on one of the attempt's servers. Ends the attempt if the build has to be cold. */
export async function compileOnServer(
  attempt: Attempt,
  servers: ServerSource,
  command: BuildCommand
): Promise<ProcessResult> {
  const { testCase, settings, signal } = attempt
  const coldReason = coldReasonOf(testCase, command.options)
  if (coldReason) leaveToColdBuild(attempt, coldReason)
  const absolute = (name: string): string => testCase.workFolder + path.sep + name
  const { sources, output } = command
  const words = wordsOf({ ...command, start: [], sources: sources.map(absolute), output: output && absolute(output) })
  const reply = await servers.build(kindFor(attempt, command) ?? leaveToColdBuild(attempt, 'no-server'), {
    responseFile: responseFileText(words) ?? leaveToColdBuild(attempt, 'unquotable'),
    folder: testCase.workFolder,
    timeoutSeconds: Math.min(settings.timeoutSeconds, MAX_SERVED_SECONDS),
    signal,
    isCrash: (status, stderr) => compilerCrash({ how: 'exited', status }, stderr, testCase.rules.refusal) !== undefined
  })
  signal.throwIfAborted()
  if (!reply) leaveToColdBuild(attempt, 'rare-flags')
  if ('error' in reply) {
    if (reply.error === 'writes-to-folder') leaveToColdBuild(attempt, reply.error)
    attempt.serverError = reply.error
    if (reply.error !== 'flooded') attempt.serverOutput = attempt.excerpt(attempt.redactor.hideTruncated(reply.stderr))
    throw new StepAborted()
  }
  if (holdsAbsolutePath(testCase, command)) leaveToColdBuild(attempt, 'path-in-binary')
  attempt.server = reply.server
  attempt.startedServer = reply.server.builds === 1
  return resultOf(testCase, command, reply.status, reply.stderr)
}

function leaveToColdBuild(attempt: Attempt, reason: ColdReason): never {
  attempt.coldReason = reason
  throw new StepAborted()
}

function kindFor({ testCase, tools }: Attempt, { start, options, env: own }: BuildCommand): ServerKind | undefined {
  const support = tools.compiler?.servers
  const env = { ...tools.env, ...cultureOf(testCase), ...own }
  if (support?.forks && testCase.target !== 'dotnet') return { command: [...start, ...options], env, forks: true }
  return support?.builds ? { command: start, env, forks: false } : undefined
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
