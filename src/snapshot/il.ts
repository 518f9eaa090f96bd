import { splitLines } from '../common/text.js'
import { terminated } from './compare.js'

const RUN_SPECIFIC = /^\/\/ (Image base|MVID):|\.NET IL Disassembler\.|THIS IS A PARTIAL DISASSEMBLY/

/** Thrown when a disassembly does not hold what the test asks for. */
export class DisassemblyError extends Error {}

/** ildasm's output without the lines that describe the run rather than the assembly. */
export function cleanDump(dump: string): string {
  let lines = splitLines(dump)
  const start = lines.findIndex((line) => line.includes('CLASS MEMBERS DECLARATION'))
  if (start >= 0) {
    lines = lines.slice(start + 1)
    const end = lines.findIndex((line) => line.startsWith('// =====') || line.includes('DISASSEMBLY COMPLETE'))
    if (end >= 0) lines = lines.slice(0, end)
  }
  const kept = lines.filter((line) => !RUN_SPECIFIC.test(line))
  const hasText = (line: string): boolean => line.trim() !== ''
  return terminated(kept.slice(kept.findIndex(hasText), kept.findLastIndex(hasText) + 1))
}

/** ildasm reports nothing when an item is missing, so its dump has to be searched. */
export function containsItem(dump: string, item: string): boolean {
  return (item.includes('::') ? /^[ \t]*\.(method|field|property|event)\b/m : /^[ \t]*\.class\b/m).test(dump)
}

const METHOD = /^[ \t]*\.method [^]*?^[ \t]*\} \/\/ end of (?:global )?method (.*)/gm
const ATTRIBUTE = /^[ \t]*\.custom [^\n]*IL_OUTPUT_ATTRIBUTE[^=]*= \(((?:\s|[0-9A-F]{2}|\/\/.*$)*)\)/gm
const INSTRUCTION = /^[ \t]*IL_([0-9a-fA-F]+):(.*)$/gm

/**
 * The instructions that `@IL.output` marked, or undefined where it marked none. Each method's ranges
 * are read from its own body in the dump, which keeps overloads and nested types apart.
 */
export function markedInstructions(dump: string): string | undefined {
  const slices: { sequence: number; lines: string[] }[] = []
  for (const [body, method = ''] of dump.matchAll(METHOD)) {
    const ranges = [...body.matchAll(ATTRIBUTE)].flatMap(([, blob = '']) => readRanges(blob, method))
    const instructions = ranges.length > 0 ? [...body.matchAll(INSTRUCTION)] : []
    for (const [start, end, sequence] of ranges) {
      const lines = instructions
        .filter(([, offset = '']) => parseInt(offset, 16) >= start && parseInt(offset, 16) < end)
        .map(([, , text = '']) => text.replace(/^[ \t]+|[ \t]+$/g, ''))
      if (lines.length === 0 && start < end) {
        throw new DisassemblyError(`@IL.output: no instruction of '${method}' lies in ${start}..${end}`)
      }
      slices.push({ sequence, lines })
    }
  }
  if (slices.length === 0) return undefined
  return terminated(slices.sort((a, b) => a.sequence - b.sequence).flatMap((slice) => slice.lines))
}

/** The attribute's blob is a prolog and four counted arrays: paths, starts, ends and sequence numbers. */
function readRanges(hex: string, method: string): [start: number, end: number, sequence: number][] {
  const blob = Buffer.from(hex.replace(/\/\/.*|\s/g, ''), 'hex')
  let offset = 2
  const int32 = (): number => blob.readInt32LE((offset += 4) - 4)
  const skipString = (): number => {
    const first = blob.readUInt8(offset)
    const width = first < 0x80 || first === 0xff ? 1 : first < 0xc0 ? 2 : 4
    const length = first === 0xff ? 0 : blob.readUIntBE(offset, width) & (width === 4 ? 0x1fffffff : 0x3fff)
    return (offset += width + length)
  }
  const array = (read: () => number): number[] => Array.from({ length: Math.min(int32(), blob.length) }, read)
  try {
    array(skipString)
    const [starts, ends, sequences] = [array(int32), array(int32), array(int32)]
    if (ends.length !== starts.length || sequences.length !== starts.length) throw new RangeError()
    return starts.map((start, index) => [start, ends[index] ?? 0, sequences[index] ?? 0])
  } catch {
    throw new DisassemblyError(`@IL.output: the ranges attached to '${method}' cannot be read`)
  }
}
