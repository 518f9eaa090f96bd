import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { copyFollowingLinks, isFile, isFolder, listFolder, withScratchFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'
import type { ProcessOptions, ProcessResult } from '../common/process.js'
import { cleanBytes } from '../common/saved-text.js'
import { normaliseOutput } from '../snapshot/normalise.js'
import { fileIn, has, settingIn, type Test } from '../suite/test.js'
import { linkRuntime } from './artifacts.js'
import type { Attempt } from './attempt.js'
import { statusOf } from './endings.js'
import { session } from './session.js'

/** A program that came to its own end, with its output normalised. */
export interface ProgramRun extends ProcessResult {
  status: number
  /** The PNG files that it wrote, by name. */
  images: Map<string, Buffer>
}

/** Runs a test's binary. `name` starts the names of its artifacts. Undefined after a failure, which is recorded. */
export async function launch(attempt: Attempt, binary: string, name: string): Promise<ProgramRun | undefined> {
  const { test, context } = attempt
  if (test.build === 'compiler') linkRuntime(test, context.toolchain.runtimeDll)
  const fixture = fileIn(test, 'fixture')
  if (!test.hasNewerRules || !isFolder(fixture)) return launchIn(test.folder, attempt, binary, name)
  return withScratchFolder(path.join(os.tmpdir(), 'ghul-test-fixture-'), (folder) => {
    copyFollowingLinks(fixture, folder, (name) => name !== '.keep')
    return launchIn(realPath(folder), attempt, path.resolve(test.folder, binary), name)
  })
}

async function launchIn(cwd: string, attempt: Attempt, binary: string, name: string): Promise<ProgramRun | undefined> {
  const { test, context, files } = attempt
  const before = imageStamps(cwd)
  const result = await attempt.run([...context.toolchain.target, binary, ...linesOf(test, 'run.args')], {
    cwd,
    input: inputOf(test)
  })
  const status = statusOf(attempt, 'program', result)
  const tidy = (output: Buffer): Buffer => (status === undefined ? output : normaliseOutput(output, test.folder))
  const [stdout, stderr] = [tidy(result.stdout), tidy(result.stderr)]
  files.set(`${name}.out`, stdout).set(`${name}.err`, stderr)
  if (status === undefined) return undefined
  files.set(`${name}.exit`, Buffer.from(`${status}\n`))
  const written = [...imageStamps(cwd)].filter(([image, stamp]) => before.get(image) !== stamp)
  const images = new Map(written.map(([image]) => [image, fs.readFileSync(path.join(cwd, image))]))
  return { ending: result.ending, status, stdout, stderr, images }
}

function imageStamps(folder: string): Map<string, number> {
  const images = listFolder(folder).filter((name) => name.endsWith('.png') && isFile(path.join(folder, name)))
  return new Map(images.map((name) => [name, fs.statSync(path.join(folder, name)).ctimeMs]))
}

function inputOf(test: Test): ProcessOptions['input'] {
  if (has(test, 'run.session')) return session(linesOf(test, 'run.session'))
  return has(test, 'run.in') ? cleanBytes(fs.readFileSync(fileIn(test, 'run.in'))) : undefined
}

function linesOf(test: Test, name: string): string[] {
  const text = settingIn(test, name)
  return text === '' ? [] : text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/)
}
