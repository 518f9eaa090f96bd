import path from 'node:path'
import { type AttemptContext, excerptOf, runFor, withRelativePaths } from '../attempt/context.js'
import { combined, failed, kept, NOTHING, type Outcome, type Progress, reached, stopped } from '../attempt/outcome.js'
import { statusOf } from '../attempt/process-failure.js'
import { isFile } from '../common/files.js'
import { describeTermination, succeeded } from '../common/process.js'
import { readBytes } from '../common/read-file.js'
import { cleanDump, containsItem, DisassemblyError, markedInstructions } from '../snapshot/il.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { removeArtifact } from '../suite/artifacts.js'
import { type Case, expects, workFile, writesBinary } from '../suite/case.js'
import { hasEmptyIl } from '../suite/empty-il.js'
import { settingIn } from '../suite/folder.js'
import type { Check } from './check.js'
import { checkSnapshot, proposeSnapshot } from './snapshot.js'

const DUMP = 'il.raw'

/** Compares the IL that the compiler wrote, or else the binary's disassembly. */
export const ilCheck: Check = {
  needs: (test) => (isDisassembled(test) && writesBinary(test) ? { ildasm: test.rules.ildasm } : {}),
  judge: async (context, { build: { binary } }) => {
    const { test } = context
    const written = workFile(test, SNAPSHOTS.il.actual)
    if (!isFile(written) && !expects(test, SNAPSHOTS.il.expected)) return NOTHING
    const il = isFile(written)
      ? reached(readBytes(written))
      : binary === undefined || !isDisassembled(test)
        ? reached(Buffer.alloc(0))
        : await disassemble(context, binary)
    if (il.isStopped) return il.outcome
    const actual = withRelativePaths(context, il.value)
    // After a broken build the IL is bound to differ, and saying so would only be noise.
    const isBroken = binary === undefined && !expects(test, BUILD_MUST_FAIL)
    return combined(
      il.outcome,
      isBroken ? proposeSnapshot(test, SNAPSHOTS.il, actual) : checkSnapshot(context, SNAPSHOTS.il, actual)
    )
  }
}

/** Only a dotnet binary holds IL. For another target, the test's own flags have the compiler write il.out. */
function isDisassembled(test: Case): boolean {
  return (
    test.target === 'dotnet' &&
    expects(test, SNAPSHOTS.il.expected) &&
    (test.rules.emptyIl === 'disassembled' || !hasEmptyIl(test))
  )
}

async function disassemble(context: AttemptContext, binary: string): Promise<Progress<Buffer>> {
  const whole = await dump(context, binary, [])
  if (whole.isStopped) return whole
  const done = (il: string): Progress<Buffer> => reached(Buffer.from(il, 'latin1'), whole.outcome)
  const item = settingIn(context.test, 'il.item').trim()
  try {
    const marked = markedInstructions(whole.value)
    if (marked !== undefined || item === '') return done(marked ?? cleanDump(whole.value))
  } catch (error) {
    if (!(error instanceof DisassemblyError)) throw error
    return unreadable(context, error.message, whole.outcome)
  }
  const part = await dump(context, binary, [`-item=${item}`])
  if (part.isStopped) return part
  return containsItem(part.value, item)
    ? done(cleanDump(part.value))
    : unreadable(context, `il.item names '${item}', which the assembly does not contain.`, part.outcome)
}

function unreadable(context: AttemptContext, reason: string, soFar: Outcome): Progress<never> {
  const location = context.locate.inExpectation(SNAPSHOTS.il.expected)
  const output = excerptOf(context, ...soFar.files.map(([, printed]) => printed))
  return stopped(soFar, failed({ kind: 'disassembly', location, reason, output }))
}

/** Latin-1, so that the bytes come through as they are. */
async function dump(context: AttemptContext, binary: string, args: string[]): Promise<Progress<string>> {
  const { test, tools } = context
  if (tools.ildasm === undefined)
    return unreadable(context, 'There is no ildasm to read the IL with. Name one with ildasm.', NOTHING)
  const file = workFile(test, DUMP)
  removeArtifact(test.workFolder, DUMP)
  // ildasm takes a leading slash for the start of an option.
  const result = await runFor(context, [
    tools.ildasm,
    `-out=${DUMP}`,
    ...args,
    path.relative(test.workFolder, workFile(test, binary))
  ])
  const log = kept({ 'il.err': result.stderr })
  const fault = succeeded(result)
    ? isFile(file)
      ? undefined
      : 'wrote no output'
    : describeTermination(result.termination)
  const status = statusOf(context, 'disassembler', result, fault)
  return status.isStopped ? stopped(log, status.outcome) : reached(readBytes(file).toString('latin1'), log)
}
