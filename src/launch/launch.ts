import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { copyFollowingLinks, isFile, isFolder, listFolder, withScratchFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { type ProcessOptions, type ProcessResult, succeeded } from '../common/process.js'
import { cleanBytes } from '../common/saved-text.js'
import { withoutFramePositions } from '../snapshot/normalise.js'
import { type Case, workFile } from '../suite/case.js'
import { fileIn, has, settingIn } from '../suite/folder.js'
import { kept, type Outcome, type Progress, reached, stopped } from '../trial/outcome.js'
import { statusOf } from '../trial/process-failure.js'
import { portable, runFor, type Trial } from '../trial/trial.js'
import { LAUNCHERS } from './launchers.js'
import { session } from './session.js'

/** A program that came to its own end, with its output normalised. */
export interface ProgramRun extends ProcessResult {
  status: number
  /** The PNG files that it wrote, by name. */
  images: Map<string, Buffer>
}

/** Runs a test's binary. `name` starts the names of its artifacts. */
export async function launch(trial: Trial, binary: string, name: string): Promise<Progress<ProgramRun>> {
  const { test } = trial
  const fixture = fileIn(test, 'fixture')
  if (!test.rules.fixtures || !isFolder(fixture)) return launchIn(test.workFolder, trial, binary, name)
  return withScratchFolder(path.join(os.tmpdir(), 'ghul-test-fixture-'), (folder) => {
    copyFollowingLinks(fixture, folder, (name) => name !== '.keep')
    return launchIn(realPath(folder), trial, workFile(test, binary), name)
  })
}

async function launchIn(cwd: string, trial: Trial, binary: string, name: string): Promise<Progress<ProgramRun>> {
  const { test } = trial
  const launcher = LAUNCHERS[test.target]
  const command = [...launcher.prepare(trial, binary), ...linesOf(test, 'run.args')]
  const before = imageStamps(cwd)
  const result = await runFor(trial, command, { cwd, input: inputOf(test) })
  const status = statusOf(
    trial,
    'program',
    result,
    succeeded(result) ? undefined : launcher.failedToStart?.(result.stderr.toString('latin1', 0, 65_536))
  )
  const streams = (stdout: Buffer, stderr: Buffer): Outcome =>
    kept({ [`${name}.out`]: stdout, [`${name}.err`]: stderr })
  if (status.isStopped) return stopped(streams(result.stdout, result.stderr), status.outcome)

  const tidy = (output: Buffer): Buffer => withoutFramePositions(portable(trial, output))
  const [stdout, stderr] = [tidy(result.stdout), tidy(result.stderr)]
  const written = [...imageStamps(cwd)].filter(([image, stamp]) => before.get(image) !== stamp)
  const images = new Map(written.map(([image]) => [image, fs.readFileSync(path.join(cwd, image))]))
  return reached(
    { ending: result.ending, status: status.value, stdout, stderr, images },
    streams(stdout, stderr),
    kept({ [`${name}.exit`]: Buffer.from(`${status.value}\n`) })
  )
}

function imageStamps(folder: string): Map<string, number> {
  const images = listFolder(folder).filter((name) => name.endsWith('.png') && isFile(path.join(folder, name)))
  return new Map(images.map((name) => [name, fs.statSync(path.join(folder, name)).ctimeMs]))
}

function inputOf(test: Case): ProcessOptions['input'] {
  if (has(test, 'run.session')) return session(linesOf(test, 'run.session'))
  return has(test, 'run.in') ? cleanBytes(fs.readFileSync(fileIn(test, 'run.in'))) : undefined
}

function linesOf(test: Case, name: string): string[] {
  const text = settingIn(test, name)
  return text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/)
}
