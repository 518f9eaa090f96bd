import os from 'node:os'
import path from 'node:path'
import { type AttemptContext, runFor, withRelativePaths } from '../attempt/context.js'
import { kept, type Outcome, type Progress, reached, stopped } from '../attempt/outcome.js'
import { statusOf } from '../attempt/process-failure.js'
import { changeTimesOf, copyFollowingLinks, isFolder, listFolder, withTempFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { type ProcessOptions, type ProcessResult, succeeded } from '../common/process.js'
import { readBytes, toUtf8 } from '../common/read-file.js'
import { expectedImages } from '../snapshot/kinds.js'
import { type Alias, withoutFramePositions } from '../snapshot/normalise.js'
import { type Case, hasNoExpectations, workFile } from '../suite/case.js'
import { fileIn, has, settingIn } from '../suite/folder.js'
import { LAUNCHERS } from './launchers.js'
import { session } from './session.js'

/** A program that came to its own end, with its output normalised. */
export interface ProgramRun extends ProcessResult {
  status: number
  /** The names of the files that it wrote. */
  written: string[]
  /** Those that are PNG files and may be compared or captured, by name. */
  images: Map<string, Buffer>
}

/** Runs a test's binary. `name` starts the names of its artifacts. */
export async function launch(context: AttemptContext, binary: string, name: string): Promise<Progress<ProgramRun>> {
  const { test } = context
  const fixture = fileIn(test, 'fixture')
  if (!test.rules.fixtures || !isFolder(fixture)) return launchIn(test.workFolder, context, binary, name)
  return withTempFolder(path.join(os.tmpdir(), 'ghul-test-fixture-'), (folder) => {
    copyFollowingLinks(fixture, folder, (name) => name !== '.keep')
    const cwd = realPath(folder)
    const tools = { ...context.tools, aliases: [...context.tools.aliases, [cwd, 'fixture/'] satisfies Alias] }
    return launchIn(cwd, { ...context, tools }, workFile(test, binary), name)
  })
}

async function launchIn(
  cwd: string,
  context: AttemptContext,
  binary: string,
  name: string
): Promise<Progress<ProgramRun>> {
  const { test } = context
  const launcher = LAUNCHERS[test.target]
  const command = [...launcher.prepare(context, binary), ...linesOf(test, 'run.args')]
  const stamps = (): Map<string, number> => changeTimesOf(cwd, listFolder(cwd))
  const before = stamps()
  const result = await runFor(context, command, { cwd, input: inputOf(test) })
  const status = statusOf(
    context,
    'program',
    result,
    succeeded(result) ? undefined : launcher.failedToStart?.(result.stderr.toString('latin1', 0, 65_536))
  )
  const streams = (stdout: Buffer, stderr: Buffer): Outcome =>
    kept({ [`${name}.out`]: stdout, [`${name}.err`]: stderr })
  if (status.isStopped) return stopped(streams(result.stdout, result.stderr), status.outcome)

  const tidy = (output: Buffer): Buffer => withoutFramePositions(withRelativePaths(context, output))
  const [stdout, stderr] = [tidy(result.stdout), tidy(result.stderr)]
  const written = [...stamps()].filter(([file, stamp]) => before.get(file) !== stamp).map(([file]) => file)
  const isWanted = (file: string): boolean =>
    hasNoExpectations(test) ? file.endsWith('.png') : expectedImages(test.files).includes(file)
  const images = new Map(written.filter(isWanted).map((image) => [image, readBytes(path.join(cwd, image))]))
  return reached(
    { termination: result.termination, status: status.value, stdout, stderr, written, images },
    streams(stdout, stderr),
    kept({ [`${name}.exit`]: Buffer.from(`${status.value}\n`) })
  )
}

function inputOf(test: Case): ProcessOptions['input'] {
  if (has(test, 'run.session')) return session(linesOf(test, 'run.session'))
  return has(test, 'run.in') ? toUtf8(readBytes(fileIn(test, 'run.in'))) : undefined
}

function linesOf(test: Case, name: string): string[] {
  const text = settingIn(test, name)
  return text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/)
}
