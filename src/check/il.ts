import path from 'node:path'
import type { Attempt } from '../attempt/attempt.js'
import type { Build } from '../build/builders.js'
import { isFile } from '../common/files.js'
import { describeTermination } from '../common/process.js'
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
  const { test } = attempt
  const written = workFile(test, SNAPSHOTS.il.actual)
  if (!isFile(written) && !expects(test, SNAPSHOTS.il.expected)) return
  const actual = attempt.withRelativePaths(isFile(written) ? readBytes(written) : await ilOf(attempt, binary))
  // When the build fails unexpectedly the IL is bound to differ, so that is not listed as a second failure.
  if (binary === undefined && !expects(test, BUILD_MUST_FAIL)) updateIfDifferent(attempt, SNAPSHOTS.il, actual)
  else checkSnapshot(attempt, SNAPSHOTS.il, actual)
}

async function ilOf(attempt: Attempt, binary: string | undefined): Promise<Buffer> {
  if (binary === undefined || !isDisassembled(attempt.test)) return Buffer.alloc(0)
  try {
    return Buffer.from(await disassemble(attempt, binary), 'latin1')
  } catch (error) {
    if (!(error instanceof DisassemblyError)) throw error
    const location = attempt.locate.inExpectation(SNAPSHOTS.il.expected)
    const output = attempt.excerpt(attempt.files.get(ILDASM_LOG) ?? Buffer.alloc(0))
    attempt.abort({ kind: 'disassembly', location, reason: error.message, output })
  }
}

/** Only a dotnet binary holds IL. For another target, the test's own flags have the compiler write il.out. */
function isDisassembled(test: Case): boolean {
  if (test.target !== 'dotnet' || !expects(test, SNAPSHOTS.il.expected)) return false
  return test.rules.emptyIl === 'disassembled' || !hasEmptyIl(test)
}

async function disassemble(attempt: Attempt, binary: string): Promise<string> {
  const whole = await runIldasm(attempt, binary, [])
  const item = readSettingsFile(attempt.test, 'il.item').trim()
  const marked = markedInstructions(whole)
  if (marked !== undefined || item === '') return marked ?? cleanDump(whole)
  const part = await runIldasm(attempt, binary, [`-item=${item}`])
  if (containsItem(part, item)) return cleanDump(part)
  throw new DisassemblyError(`il.item names '${item}', which the assembly does not contain.`)
}

/** The dump is read as Latin-1, which keeps every byte. */
async function runIldasm(attempt: Attempt, binary: string, args: string[]): Promise<string> {
  const { test, tools } = attempt
  if (tools.ildasm === undefined)
    throw new DisassemblyError('There is no ildasm to read the IL with. Name one with ildasm.')
  const file = workFile(test, DUMP)
  removeArtifact(test.workFolder, DUMP)
  // ildasm takes a leading slash for the start of an option.
  const relative = path.relative(test.workFolder, workFile(test, binary))
  const result = await attempt.run([tools.ildasm, `-out=${DUMP}`, ...args, relative])
  attempt.files.set(ILDASM_LOG, result.stderr)
  const status = attempt.exitStatus('disassembler', result)
  if (status !== 0) attempt.abortWithCrash('disassembler', describeTermination(result.termination), result)
  if (!isFile(file)) attempt.abortWithCrash('disassembler', 'wrote no output', result)
  return readBytes(file).toString('latin1')
}
