import fs from 'node:fs'
import path from 'node:path'
import { groupBy } from '../../common/collections.js'
import { sha256 } from '../../common/hash.js'
import { ancestors } from '../../common/paths.js'
import { MAX_FILE_BYTES } from '../../common/read-file.js'
import { holdsTest } from '../../suite/discover.js'
import { definesTest } from '../../suite/file-kinds.js'
import type { FileChange } from './file-record.js'

/** A file that differs after this many runs, with no pause between them, is not worth another run. */
const MAX_RUNS = 4

interface Writes {
  content: string
  runs: number
  /** Whether a second run wrote the same content. */
  isRepeated: boolean
}

/**
 * Tells what the tests' programs write from what a person saves during a run. Nothing on disk says who wrote a file,
 * so a change counts as an edit until a rerun makes it again.
 */
export class ProgramOutputs {
  private readonly writes = new Map<string, Writes>()

  /** Sorts the changes made during a run that came to its end. Those in neither list are repeated output. */
  classify(changes: FileChange[]): { edits: FileChange[]; unstable: FileChange[] } {
    const edits: FileChange[] = []
    const unstable: FileChange[] = []
    const unrepeated = changes.filter(({ file }) => {
      const content = contentOf(file)
      const before = this.writes.get(file)
      const isRepeated = before?.content === content
      this.writes.set(file, { content, runs: before?.runs ?? 0, isRepeated })
      return !isRepeated
    })
    for (const [key, group] of groupBy(unrepeated, keyOf)) {
      const writes = this.writes.get(key) ?? { content: '', runs: 0, isRepeated: false }
      this.writes.set(key, writes)
      writes.runs++
      for (const change of group) (writes.runs < MAX_RUNS ? edits : unstable).push(change)
    }
    return { edits, unstable }
  }

  isOutput(file: string): boolean {
    return this.writes.get(file)?.isRepeated ?? false
  }

  /** Call this for a file that changed while no test ran, or during a run that was stopped. */
  forget(change: FileChange): void {
    this.writes.delete(change.file)
    this.writes.delete(keyOf(change))
  }

  /** Call this when nothing is left to run. A file that no rerun wrote again was a person's. */
  forgetUnrepeated(): void {
    for (const [key, writes] of this.writes) {
      if (writes.isRepeated) writes.runs = 0
      else this.writes.delete(key)
    }
  }
}

/** A program may choose a new name in each run, so the files that come and go in a test are counted together. */
function keyOf({ file, isModified }: FileChange): string {
  if (isModified) return file
  return JSON.stringify([ancestors(file).find(holdsTest), definesTest(path.basename(file))])
}

function contentOf(file: string): string {
  try {
    const stats = fs.statSync(file)
    // Reading a named pipe would never end.
    if (!stats.isFile()) return `not a file ${stats.ino}`
    return stats.size > MAX_FILE_BYTES ? String(stats.ctimeMs) : sha256(fs.readFileSync(file))
  } catch {
    return 'gone'
  }
}
