import os from 'node:os'
import path from 'node:path'
import type { Attempt } from '../attempt/attempt.js'
import { changeTimesOf, copyFollowingLinks, isFolder, listFolder, withTempFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { type InteractiveInput, type ProcessOptions, type ProcessResult, succeeded } from '../common/process.js'
import { readBytes, toUtf8 } from '../common/read-file.js'
import { LF } from '../snapshot/compare.js'
import { expectedImages } from '../snapshot/kinds.js'
import { type PathAlias, withoutFramePositions } from '../snapshot/normalise.js'
import { type Case, hasNoExpectations, workFile } from '../suite/case.js'
import { isStray } from '../suite/file-kinds.js'
import { fileIn, has, readSettingsFile } from '../suite/folder.js'
import { LAUNCHERS } from './launchers.js'

/** A program that exited, with its output normalised. */
export interface ProgramRun extends ProcessResult {
  status: number
  /** The names of the files that it wrote. */
  written: string[]
  /** The PNG files among them that may be compared or captured, by name. */
  images: Map<string, Buffer>
}

/** Runs a test's binary. `name` is the stem of its output files. */
export async function launch(attempt: Attempt, binary: string, name: string): Promise<ProgramRun> {
  const { testCase } = attempt
  const fixture = fileIn(testCase, 'fixture')
  if (!testCase.rules.fixtures || !isFolder(fixture)) return launchIn(testCase.workFolder, attempt, binary, name)
  return withTempFolder(path.join(os.tmpdir(), 'ghul-test-fixture-'), (folder) => {
    copyFollowingLinks(fixture, folder, (name) => name !== '.keep' && !isStray(name))
    return launchIn(realPath(folder), attempt, workFile(testCase, binary), name)
  })
}

async function launchIn(cwd: string, attempt: Attempt, binary: string, name: string): Promise<ProgramRun> {
  const { testCase, tools } = attempt
  const launcher = LAUNCHERS[testCase.target]
  const command = [...launcher.prepare(attempt, binary), ...linesOf(testCase, 'run.args')]
  const stamps = (): Map<string, number> => changeTimesOf(cwd, listFolder(cwd))
  const before = stamps()
  const result = await attempt.run(command, { cwd, input: inputOf(testCase) })
  attempt.files.set(`${name}.out`, result.stdout)
  attempt.files.set(`${name}.err`, result.stderr)
  const crash = succeeded(result) ? undefined : launcher.failedToStart?.(result.stderr.toString('latin1', 0, 65_536))
  const status = attempt.exitStatus('program', result, crash)

  const aliases: PathAlias[] = cwd === testCase.workFolder ? tools.aliases : [...tools.aliases, [cwd, 'fixture/']]
  const normalise = (output: Buffer): Buffer => withoutFramePositions(attempt.withRelativePaths(output, aliases))
  const [stdout, stderr] = [normalise(result.stdout), normalise(result.stderr)]
  const written = [...stamps()].filter(([file, stamp]) => before.get(file) !== stamp).map(([file]) => file)
  const isWanted = (file: string): boolean =>
    hasNoExpectations(testCase) ? file.endsWith('.png') : expectedImages(testCase.files).includes(file)
  const images = new Map(written.filter(isWanted).map((image) => [image, readBytes(path.join(cwd, image))]))
  attempt.files.set(`${name}.out`, stdout)
  attempt.files.set(`${name}.err`, stderr)
  attempt.files.set(`${name}.exit`, Buffer.from(`${status}\n`))
  return { termination: result.termination, status, stdout, stderr, written, images }
}

function inputOf(testCase: Case): ProcessOptions['input'] {
  if (has(testCase, 'run.session')) return answerPrompts(linesOf(testCase, 'run.session'))
  return has(testCase, 'run.in') ? toUtf8(readBytes(fileIn(testCase, 'run.in'))) : undefined
}

function linesOf(testCase: Case, name: string): string[] {
  const text = readSettingsFile(testCase, name)
  return text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/)
}

/** A line may be written in pieces, so an unfinished one is a prompt only when no more follows for this long. */
const PROMPT_WAIT_MS = 100

/** Answers each prompt with the next line, and puts the answer in the transcript as a terminal would. */
export function answerPrompts(answers: string[]): InteractiveInput {
  return (stdin, transcribe) => {
    const remaining = [...answers]
    let waiting: NodeJS.Timeout | undefined
    const answer = (): void => {
      clearTimeout(waiting)
      waiting = undefined
      const line = Buffer.from(`${remaining.shift() ?? ''}\n`)
      transcribe(line)
      if (remaining.length > 0) stdin.write(line)
      else stdin.end(line)
    }
    if (remaining.length === 0) stdin.end()
    // ghul-test also answers a program's last, unfinished line, and its snapshots show that.
    stdin.on('close', () => waiting && answer())
    return (chunk) => {
      clearTimeout(waiting)
      waiting = undefined
      if (chunk.at(-1) === LF || remaining.length === 0) return
      if (stdin.destroyed) answer()
      else waiting = setTimeout(answer, PROMPT_WAIT_MS)
    }
  }
}
