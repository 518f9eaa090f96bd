import fs from 'node:fs'
import { describeEnding } from '../common/process.js'
import { cleanBytes } from '../common/saved-text.js'
import { sameText } from '../snapshot/compare.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { diffLines } from '../snapshot/line-diff.js'
import { unifiedDiff } from '../snapshot/unified-diff.js'
import { expects, fileIn, has } from '../suite/test.js'
import { FORMATTED_FOLDER } from './artifacts.js'
import type { Attempt } from './attempt.js'
import { judge } from './check-program.js'
import { checkSnapshot, strictnessOf } from './check-snapshot.js'
import { callCompiler, compile } from './compile.js'
import { internalFault } from './crash.js'
import { outputOf, soundStatusOf } from './endings.js'
import { launch, type ProgramRun } from './launch.js'

/** Formats copies of the sources, and checks both their text and that they still do what `original` did. */
export async function checkFormatter(attempt: Attempt, original: ProgramRun | undefined): Promise<void> {
  const copies = await formatCopies(attempt)
  if (!copies) return
  const build = await compile(attempt, copies, { binary: 'formatted.exe', log: 'formatted-compiler.out' })
  if (!build) return
  if (build.binary === undefined) {
    failFormatter(attempt, 'The formatted source does not build.', outputOf(attempt, build.output))
    return
  }
  const run = original && (await launch(attempt, build.binary, 'formatted-run'))
  if (run) await compareRuns(attempt, original, run)
}

function failFormatter(attempt: Attempt, reason: string, output: string): void {
  attempt.fail({ kind: 'formatter', location: attempt.locate.top, reason, output }, reason)
}

async function formatCopies(attempt: Attempt): Promise<string[] | undefined> {
  const { test } = attempt
  const copyOf = (name: string): string => `${FORMATTED_FOLDER}/${name}`
  fs.mkdirSync(fileIn(test, FORMATTED_FOLDER))
  for (const name of test.sources) fs.writeFileSync(fileIn(test, copyOf(name)), fs.readFileSync(fileIn(test, name)))
  const result = await callCompiler(attempt, ['--format-in-place', ...test.sources.map(copyOf)])
  attempt.files.set('format.err', result.stderr)
  const status = soundStatusOf(attempt, 'formatter', result, internalFault(result.stderr))
  if (status === undefined) return undefined
  if (status !== 0) {
    failFormatter(attempt, `The formatter ${describeEnding(result.ending)}.`, outputOf(attempt, result.stderr))
    return undefined
  }
  const parts = test.sources.flatMap((name) => [
    Buffer.from(test.sources.length > 1 ? `// === ${name} ===\n` : ''),
    cleanBytes(fs.readFileSync(fileIn(test, copyOf(name))))
  ])
  checkSnapshot(attempt, SNAPSHOTS.format, Buffer.concat(parts))
  return test.sources.map(copyOf)
}

async function compareRuns(attempt: Attempt, original: ProgramRun, formatted: ProgramRun): Promise<void> {
  const { test } = attempt
  if (formatted.status !== original.status) {
    const reason = `The formatted program ${describeEnding(formatted.ending)}, and the original with ${original.status}.`
    failFormatter(attempt, reason, outputOf(attempt, formatted.stderr))
    return
  }
  if (has(test, 'run.check')) await judge(attempt, 'formatted-run.out')
  const compared = { stdout: !has(test, 'run.check'), stderr: expects(test, SNAPSHOTS.stderr.expected) }
  for (const stream of ['stdout', 'stderr'] as const) {
    const strictness = strictnessOf(test, SNAPSHOTS[stream])
    if (!compared[stream] || sameText(original[stream], formatted[stream], strictness)) continue
    const diff = unifiedDiff(diffLines(original[stream], formatted[stream], strictness))
    failFormatter(attempt, `The formatted program's ${stream} differs from the original's.`, diff.join('\n'))
  }
}
