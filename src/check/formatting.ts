import fs from 'node:fs'
import { wordsOf } from '../build/builder.js'
import { binaryName, compile, compilerCommand } from '../build/compile.js'
import { testRunOptions } from '../build/compiler.js'
import { describeEnding } from '../common/process.js'
import { cleanBytes } from '../common/saved-text.js'
import { hide } from '../common/secrets.js'
import { readWhole } from '../common/whole-file.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import { sameText } from '../snapshot/compare.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { diffLines } from '../snapshot/line-diff.js'
import { unifiedDiff } from '../snapshot/unified-diff.js'
import { FORMATTED_FOLDER } from '../suite/artifacts.js'
import { expects, workFile } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import { internalFault } from '../trial/crash.js'
import { combined, failed, kept, NOTHING, type Outcome, type Progress, reached, stopped } from '../trial/outcome.js'
import { statusOf } from '../trial/process-failure.js'
import { excerptOf, runFor, type Trial } from '../trial/trial.js'
import type { Check, Observed } from './check.js'
import { askRunCheck } from './output.js'
import { checkSnapshot, strictnessOf } from './snapshot.js'

/** Formats copies of the sources, and checks both their text and that they still do what the originals did. */
export const formattingCheck: Check = {
  judge: async (trial, observed) => {
    if (observed.build.binary === undefined || !expects(trial.test, SNAPSHOTS.format.expected)) return NOTHING
    const copies = await formatCopies(trial)
    return copies.isStopped ? copies.outcome : combined(copies.outcome, await rebuild(trial, copies.value, observed))
  }
}

function formatterFailed(trial: Trial, reason: string, output: string): Outcome {
  return failed({ kind: 'formatter', location: trial.locate.top, reason, output }, reason)
}

async function formatCopies(trial: Trial): Promise<Progress<string[]>> {
  const { test } = trial
  const copyOf = (name: string): string => `${FORMATTED_FOLDER}/${name}`
  fs.mkdirSync(workFile(test, FORMATTED_FOLDER))
  for (const name of test.sources) fs.writeFileSync(workFile(test, copyOf(name)), readWhole(fileIn(test, name)))
  const command = compilerCommand(
    trial,
    [...testRunOptions(trial), '--format-in-place'],
    test.sources.map(copyOf),
    null
  )
  const result = await runFor(trial, wordsOf(command), { env: command.env })
  const log = kept({ 'format.err': result.stderr })
  const status = statusOf(trial, 'formatter', result, internalFault(result.stderr))
  if (status.isStopped) return stopped(log, status.outcome)
  if (status.value !== 0) {
    return stopped(
      log,
      formatterFailed(trial, `The formatter ${describeEnding(result.ending)}.`, excerptOf(trial, result.stderr))
    )
  }
  const parts = test.sources.flatMap((name) => [
    Buffer.from(test.sources.length > 1 ? `// === ${name} ===\n` : ''),
    cleanBytes(readWhole(workFile(test, copyOf(name))))
  ])
  return reached(test.sources.map(copyOf), log, checkSnapshot(trial, SNAPSHOTS.format, Buffer.concat(parts)))
}

async function rebuild(trial: Trial, copies: string[], { run: original, files }: Observed): Promise<Outcome> {
  // Only a test's own build is held against a cold one, so this one takes no server.
  const build = await compile(
    { ...trial, serving: undefined },
    compilerCommand(trial, testRunOptions(trial), copies, binaryName(trial.test, 'formatted')),
    'formatted-compiler.out'
  )
  if (build.isStopped) return build.outcome
  const { binary, log } = build.value
  if (binary === undefined) {
    return combined(
      build.outcome,
      formatterFailed(trial, 'The formatted source does not build.', excerptOf(trial, log))
    )
  }
  if (!original) return build.outcome
  const run = await launch(trial, binary, 'formatted-run')
  const soFar = combined(build.outcome, run.outcome)
  return run.isStopped
    ? soFar
    : combined(soFar, await compareRuns(trial, original, run.value, [...files, ...soFar.files]))
}

async function compareRuns(
  trial: Trial,
  original: ProgramRun,
  formatted: ProgramRun,
  files: Outcome['files']
): Promise<Outcome> {
  const { test } = trial
  if (formatted.status !== original.status) {
    const reason = `The formatted program ${describeEnding(formatted.ending)}, and the original with ${original.status}.`
    return formatterFailed(trial, reason, excerptOf(trial, formatted.stderr))
  }
  // run.check would be reading what the original wrote.
  const unwritten = has(test, 'run.check')
    ? original.written.find((name) => !formatted.written.includes(name))
    : undefined
  if (unwritten !== undefined)
    return formatterFailed(trial, `The formatted program does not write ${unwritten}, as the original does.`, '')
  const compare = (stream: 'stdout' | 'stderr'): Outcome => {
    const strictness = strictnessOf(test, SNAPSHOTS[stream])
    if (sameText(original[stream], formatted[stream], strictness)) return NOTHING
    const diff = unifiedDiff(diffLines(hide(original[stream]), hide(formatted[stream]), strictness))
    return formatterFailed(trial, `The formatted program's ${stream} differs from the original's.`, diff.join('\n'))
  }
  return combined(
    has(test, 'run.check') ? await askRunCheck(trial, 'formatted-run.out', files) : compare('stdout'),
    expects(test, SNAPSHOTS.stderr.expected) ? compare('stderr') : NOTHING
  )
}
