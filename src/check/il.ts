import path from 'node:path'
import { type Attempt, excerptOf, fail, withRelativePaths } from '../attempt/attempt.js'
import { exitStatusOf, runFor } from '../attempt/process.js'
import type { Build } from '../build/builders.js'
import { isFile } from '../common/files.js'
import { describeTermination, succeeded } from '../common/process.js'
import { readBytes } from '../common/read-file.js'
import { cleanDump, containsItem, DisassemblyError, markedInstructions } from '../snapshot/il.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { removeArtifact } from '../suite/artifacts.js'
import { type Case, expects, hasEmptyIl, workFile, writesBinary } from '../suite/case.js'
import { readSettingsFile } from '../suite/folder.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { checkSnapshot, updateIfDifferent } from './snapshot.js'

const DUMP = 'il.raw'
const ILDASM_LOG = 'il.err'

export function ilNeeds(test: Case): Requirements {
  return isDisassembled(test) && writesBinary(test) ? { ildasm: test.rules.ildasm } : {}
}

/** Compares the IL that the compiler wrote, or else the binary's disassembly. */
export async function checkIl(attempt: Attempt, { binary }: Build): Promise<void> {
  const il = await readIl(attempt, binary)
  if (!il) return
  const actual = withRelativePaths(attempt, il)
  // When the build fails unexpectedly the IL is bound to differ, so that is not listed as a second failure.
  if (binary === undefined && !expects(attempt.test, BUILD_MUST_FAIL)) updateIfDifferent(attempt, SNAPSHOTS.il, actual)
  else checkSnapshot(attempt, SNAPSHOTS.il, actual)
}

async function readIl(attempt: Attempt, binary: string | undefined): Promise<Buffer | undefined> {
  const { test } = attempt
  const written = workFile(test, SNAPSHOTS.il.actual)
  if (isFile(written)) return readBytes(written)
  if (!expects(test, SNAPSHOTS.il.expected)) return undefined
  if (binary === undefined || !isDisassembled(test)) return Buffer.alloc(0)
  try {
    const il = await disassemble(attempt, binary)
    return il === undefined ? undefined : Buffer.from(il, 'latin1')
  } catch (error) {
    if (!(error instanceof DisassemblyError)) throw error
    const location = attempt.locate.inExpectation(SNAPSHOTS.il.expected)
    const output = excerptOf(attempt, attempt.files.get(ILDASM_LOG) ?? Buffer.alloc(0))
    fail(attempt, { kind: 'disassembly', location, reason: error.message, output })
    return undefined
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

async function disassemble(attempt: Attempt, binary: string): Promise<string | undefined> {
  const whole = await runIldasm(attempt, binary, [])
  if (whole === undefined) return undefined
  const item = readSettingsFile(attempt.test, 'il.item').trim()
  const marked = markedInstructions(whole)
  if (marked !== undefined || item === '') return marked ?? cleanDump(whole)
  const part = await runIldasm(attempt, binary, [`-item=${item}`])
  if (part === undefined) return undefined
  if (containsItem(part, item)) return cleanDump(part)
  throw new DisassemblyError(`il.item names '${item}', which the assembly does not contain.`)
}

/** The dump is read as Latin-1, which keeps every byte. Undefined if ildasm failed. */
async function runIldasm(attempt: Attempt, binary: string, args: string[]): Promise<string | undefined> {
  const { test, tools } = attempt
  if (tools.ildasm === undefined)
    throw new DisassemblyError('There is no ildasm to read the IL with. Name one with ildasm.')
  const file = workFile(test, DUMP)
  removeArtifact(test.workFolder, DUMP)
  // ildasm takes a leading slash for the start of an option.
  const relative = path.relative(test.workFolder, workFile(test, binary))
  const result = await runFor(attempt, [tools.ildasm, `-out=${DUMP}`, ...args, relative])
  attempt.files.set(ILDASM_LOG, result.stderr)
  if (succeeded(result) && isFile(file)) return readBytes(file).toString('latin1')
  exitStatusOf(
    attempt,
    'disassembler',
    result,
    succeeded(result) ? 'wrote no output' : describeTermination(result.termination)
  )
  return undefined
}
