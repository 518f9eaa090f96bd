import fs from 'node:fs'
import path from 'node:path'
import { isFile } from '../common/files.js'
import { describeEnding, succeeded } from '../common/process.js'
import { cleanDump, containsItem, DisassemblyError, markedInstructions } from '../snapshot/il.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { normalisePaths } from '../snapshot/normalise.js'
import { expects, fileIn, settingIn } from '../suite/test.js'
import { removeArtifact } from './artifacts.js'
import type { Attempt } from './attempt.js'
import { outputOf, recordCrash, statusOf } from './endings.js'

const DUMP = 'il.raw'

/** The IL to compare. Undefined when there is none to check, or after a failure, which is recorded. */
export async function actualIl(attempt: Attempt, binary: string | undefined): Promise<Buffer | undefined> {
  const { test } = attempt
  const written = fileIn(test, SNAPSHOTS.il.actual)
  if (isFile(written)) return normalisePaths(fs.readFileSync(written), test.folder)
  if (!expects(test, SNAPSHOTS.il.expected)) return undefined
  if (binary === undefined) return Buffer.alloc(0)
  try {
    const il = await disassemble(attempt, binary)
    return il === undefined ? undefined : normalisePaths(Buffer.from(il, 'latin1'), test.folder)
  } catch (error) {
    if (!(error instanceof DisassemblyError)) throw error
    const location = attempt.locate.inExpectation(SNAPSHOTS.il.expected)
    const output = outputOf(attempt, attempt.files.get('il.err') ?? Buffer.alloc(0))
    attempt.fail({ kind: 'disassembly', location, reason: error.message, output })
    return undefined
  }
}

async function disassemble(attempt: Attempt, binary: string): Promise<string | undefined> {
  const { test } = attempt
  const whole = await dump(attempt, binary, [])
  if (whole === undefined) return undefined
  const marked = markedInstructions(whole)
  const item = settingIn(test, 'il.item').trim()
  if (marked !== undefined || item === '') return marked ?? cleanDump(whole)

  const part = await dump(attempt, binary, [`-item=${item}`])
  if (part === undefined) return undefined
  if (containsItem(part, item)) return cleanDump(part)
  throw new DisassemblyError(`il.item names '${item}', which the assembly does not contain.`)
}

/** Latin-1, so that the bytes come through as they are. */
async function dump(attempt: Attempt, binary: string, args: string[]): Promise<string | undefined> {
  const { test, context } = attempt
  const ildasm = context.toolchain.ildasm[test.marker]
  if (ildasm === undefined) throw new DisassemblyError('There is no ildasm to read the IL with. Name one with ildasm.')
  const file = fileIn(test, DUMP)
  removeArtifact(test, DUMP)
  // ildasm takes a leading slash for the start of an option.
  const result = await attempt.run([
    ildasm,
    `-out=${DUMP}`,
    ...args,
    path.relative(test.folder, path.resolve(test.folder, binary))
  ])
  attempt.files.set('il.err', result.stderr)
  if (statusOf(attempt, 'disassembler', result) === undefined) return undefined
  if (succeeded(result) && isFile(file)) return fs.readFileSync(file, 'latin1')
  recordCrash(attempt, 'disassembler', succeeded(result) ? 'wrote no output' : describeEnding(result.ending), result)
  return undefined
}
