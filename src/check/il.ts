import path from 'node:path'
import type { Attempt } from '../attempt/attempt.js'
import type { Build } from '../build/builders.js'
import { isFile } from '../common/files.js'
import { describeTermination } from '../common/process.js'
import { readBytes } from '../common/read-file.js'
import { cleanDump, containsItem, DisassemblyError, markedInstructions } from '../snapshot/il.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects, hasEmptyIl, workFile, writesBinary } from '../suite/case.js'
import { readSettingsFile } from '../suite/folder.js'
import { removeGeneratedFile } from '../suite/generated-files.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { checkSnapshot, updateIfDifferent } from './snapshot.js'

const DUMP = 'il.raw'
const ILDASM_LOG = 'il.err'

export function ilNeeds(testCase: Case): Requirements {
  return isDisassembled(testCase) && writesBinary(testCase) ? { ildasm: testCase.rules.ildasm } : {}
}

/** Compares the IL that the compiler wrote, or else the binary's disassembly. */
export async function checkIl(attempt: Attempt, { binary }: Build): Promise<void> {
  const { testCase } = attempt
  const written = workFile(testCase, SNAPSHOTS.il.actual)
  if (!isFile(written) && !expects(testCase, SNAPSHOTS.il.expected)) return
  const actual = attempt.withRelativePaths(isFile(written) ? readBytes(written) : await ilOf(attempt, binary))
  // When the build fails unexpectedly the IL is bound to differ, so that is not listed as a second failure.
  if (binary === undefined && !expects(testCase, BUILD_MUST_FAIL)) updateIfDifferent(attempt, SNAPSHOTS.il, actual)
  else checkSnapshot(attempt, SNAPSHOTS.il, actual)
}

async function ilOf(attempt: Attempt, binary: string | undefined): Promise<Buffer> {
  if (binary === undefined || !isDisassembled(attempt.testCase)) return Buffer.alloc(0)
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
function isDisassembled(testCase: Case): boolean {
  if (testCase.target !== 'dotnet' || !expects(testCase, SNAPSHOTS.il.expected)) return false
  return testCase.rules.emptyIl === 'disassembled' || !hasEmptyIl(testCase)
}

async function disassemble(attempt: Attempt, binary: string): Promise<string> {
  const whole = await runIldasm(attempt, binary, [])
  const item = readSettingsFile(attempt.testCase, 'il.item').trim()
  const marked = markedInstructions(whole)
  if (marked !== undefined || item === '') return marked ?? cleanDump(whole)
  const part = await runIldasm(attempt, binary, [`-item=${item}`])
  if (containsItem(part, item)) return cleanDump(part)
  throw new DisassemblyError(`il.item names '${item}', which the assembly does not contain.`)
}

/** The dump is read as Latin-1, which keeps every byte. */
async function runIldasm(attempt: Attempt, binary: string, args: string[]): Promise<string> {
  const { testCase, tools } = attempt
  if (tools.ildasm === undefined)
    throw new DisassemblyError('There is no ildasm to read the IL with. Name one with ildasm.')
  const file = workFile(testCase, DUMP)
  removeGeneratedFile(testCase.workFolder, DUMP)
  // ildasm takes a leading slash for the start of an option.
  const relative = path.relative(testCase.workFolder, workFile(testCase, binary))
  const result = await attempt.run([tools.ildasm, `-out=${DUMP}`, ...args, relative])
  attempt.files.set(ILDASM_LOG, result.stderr)
  const status = attempt.exitStatus('disassembler', result)
  if (status !== 0) attempt.abortWithCrash('disassembler', describeTermination(result.termination), result)
  if (!isFile(file)) attempt.abortWithCrash('disassembler', 'wrote no output', result)
  return readBytes(file).toString('latin1')
}
