import fs from 'node:fs'
import { type Attempt, excerptOf, fail } from '../attempt/attempt.js'
import { internalFault } from '../attempt/crash.js'
import { exitStatusOf, runFor } from '../attempt/process.js'
import type { Build } from '../build/builders.js'
import { binaryName, compilerCommand, testRunOptions, wordsOf } from '../build/command.js'
import { compile } from '../build/compiler.js'
import { describeTermination } from '../common/process.js'
import { readBytes, toUtf8 } from '../common/read-file.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import { sameText } from '../snapshot/compare.js'
import { diffLines, unifiedDiff } from '../snapshot/diff.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { FORMATTED_FOLDER } from '../suite/artifacts.js'
import { expects, workFile } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import { askRunCheck } from './program.js'
import { checkSnapshot, strictnessOf } from './snapshot.js'

/** Formats copies of the sources, and checks both their text and that they still do what the originals did. */
export async function checkFormatting(attempt: Attempt, { binary }: Build, original?: ProgramRun): Promise<void> {
  if (binary === undefined || !expects(attempt.test, SNAPSHOTS.format.expected)) return
  const copies = await formatCopies(attempt)
  if (!copies) return
  const rebuilt = await buildCopies(attempt, copies)
  if (rebuilt === undefined || !original) return
  const formatted = await launch(attempt, rebuilt, 'formatted-run')
  if (formatted) await compareRuns(attempt, original, formatted)
}

function failFormatter(attempt: Attempt, reason: string, output: string): void {
  fail(attempt, { kind: 'formatter', location: attempt.locate.top, reason, output }, reason)
}

/** Returns the names of the copies, unless the formatter failed. */
async function formatCopies(attempt: Attempt): Promise<string[] | undefined> {
  const { test } = attempt
  const copyOf = (name: string): string => `${FORMATTED_FOLDER}/${name}`
  const copies = test.sources.map(copyOf)
  fs.mkdirSync(workFile(test, FORMATTED_FOLDER))
  for (const name of test.sources) fs.writeFileSync(workFile(test, copyOf(name)), readBytes(fileIn(test, name)))
  const command = compilerCommand(attempt, [...testRunOptions(attempt), '--format-in-place'], copies, null)
  const result = await runFor(attempt, wordsOf(command), { env: command.env })
  attempt.files.set('format.err', result.stderr)
  const status = exitStatusOf(attempt, 'formatter', result, internalFault(result.stderr))
  if (status === undefined) return undefined
  if (status !== 0) {
    const reason = `The formatter ${describeTermination(result.termination)}.`
    failFormatter(attempt, reason, excerptOf(attempt, result.stderr))
    return undefined
  }
  const parts = test.sources.flatMap((name) => [
    Buffer.from(test.sources.length > 1 ? `// === ${name} ===\n` : ''),
    toUtf8(readBytes(workFile(test, copyOf(name))))
  ])
  checkSnapshot(attempt, SNAPSHOTS.format, Buffer.concat(parts))
  return copies
}

/** Returns the binary, unless the build failed. */
async function buildCopies(attempt: Attempt, copies: string[]): Promise<string | undefined> {
  const command = compilerCommand(attempt, testRunOptions(attempt), copies, binaryName(attempt.test, 'formatted'))
  // A server's result is checked only for the test's own build, so this build uses none.
  const build = await compile({ ...attempt, servers: undefined }, command, 'formatted-compiler.out')
  if (build && build.binary === undefined)
    failFormatter(attempt, 'The formatted source does not build.', excerptOf(attempt, build.log))
  return build?.binary
}

async function compareRuns(attempt: Attempt, original: ProgramRun, formatted: ProgramRun): Promise<void> {
  const { test, redactor } = attempt
  if (formatted.status !== original.status) {
    const reason = `The formatted program ${describeTermination(formatted.termination)}, and the original with ${original.status}.`
    failFormatter(attempt, reason, excerptOf(attempt, formatted.stderr))
    return
  }
  // If the formatted program leaves a file out, run.check would read the original's and pass.
  const unwritten = original.written.find((name) => !formatted.written.includes(name))
  if (has(test, 'run.check') && unwritten !== undefined) {
    failFormatter(attempt, `The formatted program does not write ${unwritten}, as the original does.`, '')
    return
  }
  const compare = (stream: 'stdout' | 'stderr'): void => {
    const strictness = strictnessOf(test, SNAPSHOTS[stream])
    if (sameText(original[stream], formatted[stream], strictness)) return
    const diff = unifiedDiff(diffLines(redactor.hide(original[stream]), redactor.hide(formatted[stream]), strictness))
    failFormatter(attempt, `The formatted program's ${stream} differs from the original's.`, diff.join('\n'))
  }
  if (has(test, 'run.check')) await askRunCheck(attempt, 'formatted-run.out')
  else compare('stdout')
  if (expects(test, SNAPSHOTS.stderr.expected)) compare('stderr')
}
