import fs from 'node:fs'
import { type AttemptContext, excerptOf, runFor } from '../attempt/context.js'
import { internalFault } from '../attempt/crash.js'
import { combined, failed, kept, NOTHING, type Outcome, type Progress, reached, stopped } from '../attempt/outcome.js'
import { statusOf } from '../attempt/process-failure.js'
import { wordsOf } from '../build/builder.js'
import { binaryName, compile, compilerCommand } from '../build/compile.js'
import { testRunOptions } from '../build/compiler.js'
import { describeTermination } from '../common/process.js'
import { readBytes, toUtf8 } from '../common/read-file.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import { sameText } from '../snapshot/compare.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { diffLines } from '../snapshot/line-diff.js'
import { unifiedDiff } from '../snapshot/unified-diff.js'
import { FORMATTED_FOLDER } from '../suite/artifacts.js'
import { expects, workFile } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import type { Check, Observed } from './check.js'
import { askRunCheck } from './output.js'
import { checkSnapshot, strictnessOf } from './snapshot.js'

/** Formats copies of the sources, and checks both their text and that they still do what the originals did. */
export const formattingCheck: Check = {
  judge: async (context, observed) => {
    if (observed.build.binary === undefined || !expects(context.test, SNAPSHOTS.format.expected)) return NOTHING
    const copies = await formatCopies(context)
    return copies.isStopped ? copies.outcome : combined(copies.outcome, await rebuild(context, copies.value, observed))
  }
}

function formatterFailed(context: AttemptContext, reason: string, output: string): Outcome {
  return failed({ kind: 'formatter', location: context.locate.top, reason, output }, reason)
}

async function formatCopies(context: AttemptContext): Promise<Progress<string[]>> {
  const { test } = context
  const copyOf = (name: string): string => `${FORMATTED_FOLDER}/${name}`
  fs.mkdirSync(workFile(test, FORMATTED_FOLDER))
  for (const name of test.sources) fs.writeFileSync(workFile(test, copyOf(name)), readBytes(fileIn(test, name)))
  const command = compilerCommand(
    context,
    [...testRunOptions(context), '--format-in-place'],
    test.sources.map(copyOf),
    null
  )
  const result = await runFor(context, wordsOf(command), { env: command.env })
  const log = kept({ 'format.err': result.stderr })
  const status = statusOf(context, 'formatter', result, internalFault(result.stderr))
  if (status.isStopped) return stopped(log, status.outcome)
  if (status.value !== 0) {
    return stopped(
      log,
      formatterFailed(
        context,
        `The formatter ${describeTermination(result.termination)}.`,
        excerptOf(context, result.stderr)
      )
    )
  }
  const parts = test.sources.flatMap((name) => [
    Buffer.from(test.sources.length > 1 ? `// === ${name} ===\n` : ''),
    toUtf8(readBytes(workFile(test, copyOf(name))))
  ])
  return reached(test.sources.map(copyOf), log, checkSnapshot(context, SNAPSHOTS.format, Buffer.concat(parts)))
}

async function rebuild(
  context: AttemptContext,
  copies: string[],
  { run: original, files }: Observed
): Promise<Outcome> {
  // Only a test's own build is held against a cold one, so this one takes no server.
  const build = await compile(
    { ...context, serving: undefined },
    compilerCommand(context, testRunOptions(context), copies, binaryName(context.test, 'formatted')),
    'formatted-compiler.out'
  )
  if (build.isStopped) return build.outcome
  const { binary, log } = build.value
  if (binary === undefined) {
    return combined(
      build.outcome,
      formatterFailed(context, 'The formatted source does not build.', excerptOf(context, log))
    )
  }
  if (!original) return build.outcome
  const run = await launch(context, binary, 'formatted-run')
  const soFar = combined(build.outcome, run.outcome)
  return run.isStopped
    ? soFar
    : combined(soFar, await compareRuns(context, original, run.value, [...files, ...soFar.files]))
}

async function compareRuns(
  context: AttemptContext,
  original: ProgramRun,
  formatted: ProgramRun,
  files: Outcome['files']
): Promise<Outcome> {
  const { test } = context
  if (formatted.status !== original.status) {
    const reason = `The formatted program ${describeTermination(formatted.termination)}, and the original with ${original.status}.`
    return formatterFailed(context, reason, excerptOf(context, formatted.stderr))
  }
  // run.check would be reading what the original wrote.
  const unwritten = has(test, 'run.check')
    ? original.written.find((name) => !formatted.written.includes(name))
    : undefined
  if (unwritten !== undefined)
    return formatterFailed(context, `The formatted program does not write ${unwritten}, as the original does.`, '')
  const compare = (stream: 'stdout' | 'stderr'): Outcome => {
    const strictness = strictnessOf(test, SNAPSHOTS[stream])
    if (sameText(original[stream], formatted[stream], strictness)) return NOTHING
    const diff = unifiedDiff(
      diffLines(context.redactor.hide(original[stream]), context.redactor.hide(formatted[stream]), strictness)
    )
    return formatterFailed(context, `The formatted program's ${stream} differs from the original's.`, diff.join('\n'))
  }
  return combined(
    has(test, 'run.check') ? await askRunCheck(context, 'formatted-run.out', files) : compare('stdout'),
    expects(test, SNAPSHOTS.stderr.expected) ? compare('stderr') : NOTHING
  )
}
