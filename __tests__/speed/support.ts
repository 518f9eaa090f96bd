import * as fs from 'node:fs'
import * as path from 'node:path'
import type { Variables } from '../support/launch.js'
import { startCli } from '../support/run-cli.js'
import { scratch, type Files } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { verdicts } from '../targets/support.js'

const note = (how: string) =>
  `${how} build js fs.appendFileSync(process.env.BUILDS, ['${how}', process.pid, folder].join(' ') + '\\n')`

/** Steps that record each build: how it was done, by which process, and for which test. */
export const RECORDED = `${note('served')}\n${note('cold')}\n`

/** A library, which costs no process but the compiler's. Its own steps start on line 3. */
export const library = (steps = '', files: Files = {}): Files => ({
  ghulflags: '--library',
  source: RECORDED + steps,
  ...files
})

export const warning = (text: string) => `test.ghul: 1,1..1,2: warn: ${text}\n`

/** Tests named t00, t01 and so on. Their sources are padded to one size, so one worker takes them in that order. */
export function numbered(count: number, testAt: (index: number) => Files): Record<string, Files> {
  const padded = (test: Files) => ({ ...test, source: String(test.source).padEnd(2000, '\n') })
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`t${String(index).padStart(2, '0')}`, padded(testAt(index))])
  )
}

/** Starts the command with one worker and a compiler that can serve. */
export function startServed(repository: string, args: string[] = [], env: Variables = {}) {
  const temporary = scratch()
  const file = path.join(scratch({ builds: '' }), 'builds')
  const running = startCli(repository, args.includes('--processes') ? args : [...args, '--processes', '1'], {
    env: { ...SCRIPTED_ENV, SCRIPTED_SERVES: 'true', BUILDS: file, TMPDIR: temporary, ...env }
  })
  const builds = (how?: string) =>
    [...fs.readFileSync(file, 'utf8').matchAll(/^(\w+) (\d+) (.*)$/gm)]
      .map(([, way, pid, folder]) => ({ how: way, pid, test: path.basename(folder) }))
      .filter((build) => how === undefined || build.how === how)
  const finished = running.finished.then((run) => ({
    ...run,
    report: run.report,
    verdicts: verdicts(run),
    warnings: run.report.warnings.join('\n'),
    built: (how?: string) => builds(how).map(({ test }) => test),
    servers: [...new Set(builds('served').map(({ pid }) => pid))],
    leftovers: fs.readdirSync(temporary)
  }))
  return { child: running.child, builds, finished }
}

export const serve = (tests: Record<string, Files>, args?: string[], env?: Variables) =>
  startServed(scriptedRepository(tests), args, env).finished

export const notPassed = (run: { verdicts: Record<string, string> }) =>
  Object.fromEntries(Object.entries(run.verdicts).filter(([, verdict]) => verdict !== 'passed'))
