import fs from 'node:fs'
import type { Attempt } from '../attempt/attempt.js'
import { internalFault } from '../attempt/crash.js'
import type { Build } from '../build/builders.js'
import { binaryName, compilerCommand, wordsOf } from '../build/command.js'
import { compile } from '../build/compiler.js'
import { describeTermination } from '../common/process.js'
import { readBytes, toUtf8 } from '../common/read-file.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import { sameText } from '../snapshot/compare.js'
import { diffLines, unifiedDiff } from '../snapshot/diff.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { expects, workFile } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import { FORMATTED_FOLDER } from '../suite/generated-files.js'
import { askRunCheck } from './program.js'
import { checkSnapshot, strictnessOf } from './snapshot.js'

/** Formats copies of the sources, and checks both their text and that they still do what the originals did. */
export async function checkFormatting(attempt: Attempt, { binary }: Build, original?: ProgramRun): Promise<void> {
  if (binary === undefined || !expects(attempt.testCase, SNAPSHOTS.format.expected)) return
  const copies = await formatCopies(attempt)
  const command = compilerCommand(attempt, copies, binaryName(attempt.testCase, 'formatted'))
  const rebuilt = await compile(attempt, command, 'formatted-compiler.out')
  if (rebuilt.binary === undefined)
    abortFormatting(attempt, 'The formatted source does not build.', attempt.excerpt(rebuilt.log))
  if (original) await compareRuns(attempt, original, await launch(attempt, rebuilt.binary, 'formatted-run'))
}

function abortFormatting(attempt: Attempt, reason: string, output: string): never {
  attempt.abort({ kind: 'formatter', location: attempt.locate.top, reason, output }, reason)
}

/** Returns the names of the copies. */
async function formatCopies(attempt: Attempt): Promise<string[]> {
  const { testCase } = attempt
  const copyOf = (name: string): string => `${FORMATTED_FOLDER}/${name}`
  const copies = testCase.sources.map(copyOf)
  fs.mkdirSync(workFile(testCase, FORMATTED_FOLDER))
  for (const name of testCase.sources)
    fs.writeFileSync(workFile(testCase, copyOf(name)), readBytes(fileIn(testCase, name)))
  const command = compilerCommand(attempt, copies, null)
  command.options.push('--format-in-place')
  const result = await attempt.run(wordsOf(command), { env: command.env })
  const { stderr, termination } = result
  attempt.files.set('format.err', stderr)
  if (attempt.exitStatus('formatter', result, internalFault(stderr)) !== 0)
    abortFormatting(attempt, `The formatter ${describeTermination(termination)}.`, attempt.excerpt(stderr))
  const parts = testCase.sources.flatMap((name) => [
    Buffer.from(testCase.sources.length > 1 ? `// === ${name} ===\n` : ''),
    toUtf8(readBytes(workFile(testCase, copyOf(name))))
  ])
  checkSnapshot(attempt, SNAPSHOTS.format, Buffer.concat(parts))
  return copies
}

async function compareRuns(attempt: Attempt, original: ProgramRun, formatted: ProgramRun): Promise<void> {
  const { testCase, redactor } = attempt
  if (formatted.status !== original.status) {
    const reason = `The formatted program ${describeTermination(formatted.termination)}, and the original with ${original.status}.`
    abortFormatting(attempt, reason, attempt.excerpt(formatted.stderr))
  }
  // If the formatted program leaves a file out, run.check would read the original's and pass.
  const unwritten = original.written.find((name) => !formatted.written.includes(name))
  if (has(testCase, 'run.check') && unwritten !== undefined)
    abortFormatting(attempt, `The formatted program does not write ${unwritten}, as the original does.`, '')
  const compare = (stream: 'stdout' | 'stderr'): void => {
    const strictness = strictnessOf(testCase, SNAPSHOTS[stream])
    if (sameText(original[stream], formatted[stream], strictness)) return
    const diff = unifiedDiff(diffLines(redactor.hide(original[stream]), redactor.hide(formatted[stream]), strictness))
    abortFormatting(attempt, `The formatted program's ${stream} differs from the original's.`, diff.join('\n'))
  }
  await attempt.step(() => (has(testCase, 'run.check') ? askRunCheck(attempt, 'formatted-run.out') : compare('stdout')))
  if (expects(testCase, SNAPSHOTS.stderr.expected)) compare('stderr')
}
