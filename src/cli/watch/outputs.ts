import fs from 'node:fs'
import path from 'node:path'
import { groupBy } from '../../common/collections.js'
import { sha256 } from '../../common/hash.js'
import { ancestors } from '../../common/paths.js'
import { MAX_FILE_BYTES } from '../../common/read-file.js'
import { holdsTest } from '../../suite/discover.js'
import { definesTest } from '../../suite/file-kinds.js'
import type { FileChange } from './file-record.js'
import type { WatchedSuite } from './suite.js'

/** A file that differs after this many runs, with no pause between them, is not worth another run. */
const MAX_RUNS = 4

interface Writes {
  content: string
  runs: number
  /** Whether a second run wrote the same content. */
  isRepeated: boolean
}

/** The changes of a run that came to its end. Those in no list are repeated output. */
interface Sorted {
  edits: FileChange[]
  /** Output that differs in every run. */
  unstable: FileChange[]
  /** Files that differ in every run, and that a person may be saving. */
  doubtful: FileChange[]
}

/**
 * Tells what the tests' programs write from what a person saves during a run. Nothing on disk says who wrote a file,
 * so a change counts as an edit until a rerun makes it again. A file that its tests once left alone is an input,
 * whose changes are edits however often they come.
 */
export class ProgramOutputs {
  private readonly writes = new Map<string, Writes>()
  private readonly roles = new Map<string, 'input' | 'output'>()
  /** How many runs have come to their end, and that count at each test's last run and at each file's last change. */
  private runs = 0
  private readonly ranAt = new Map<string, number>()
  private readonly changedAt = new Map<string, number>()

  constructor(private readonly suite: WatchedSuite) {}

  classify(tests: string[], changes: FileChange[]): Sorted {
    this.runs++
    for (const change of changes) this.noteChange(change)
    for (const test of tests) this.ranAt.set(test, this.runs)
    const sorted: Sorted = { edits: [], unstable: [], doubtful: [] }
    const unrepeated = changes.filter(({ file }) => !this.isRepeated(file))
    for (const [key, group] of groupBy(unrepeated, keyOf)) {
      const writes = this.writes.get(key) ?? { content: '', runs: 0, isRepeated: false }
      this.writes.set(key, writes)
      writes.runs++
      for (const change of group) sorted[writes.runs < MAX_RUNS ? 'edits' : this.giveUp(change.file)].push(change)
    }
    return sorted
  }

  isOutput(file: string): boolean {
    return this.writes.get(file)?.isRepeated ?? false
  }

  /** Call this for a file that changed while no test ran, or during a run that was stopped. */
  forget(change: FileChange, wasIdle: boolean): void {
    if (wasIdle && !this.roles.has(change.file)) this.roles.set(change.file, 'input')
    this.noteChange(change)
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

  private noteChange({ file, isModified }: FileChange): void {
    if (isModified && !this.roles.has(file)) {
      const since = this.changedAt.get(file) ?? 0
      const tests = this.suite.reachedBy([file])
      if (tests.length > 0 && tests.every((test) => (this.ranAt.get(test) ?? 0) > since)) this.roles.set(file, 'input')
    }
    this.changedAt.set(file, this.runs)
  }

  private isRepeated(file: string): boolean {
    const content = contentOf(file)
    const before = this.writes.get(file)
    const isRepeated = before?.content === content && this.roles.get(file) !== 'input'
    this.writes.set(file, { content, runs: before?.runs ?? 0, isRepeated })
    if (isRepeated) this.roles.set(file, 'output')
    return isRepeated
  }

  /** A program may have begun to write what was an input, so such a file is judged anew in the next run. */
  private giveUp(file: string): 'unstable' | 'doubtful' {
    const wasInput = this.roles.get(file) === 'input' && this.roles.delete(file)
    if (wasInput || definesTest(path.basename(file)) || this.suite.isTracked(file)) return 'doubtful'
    this.roles.set(file, 'output')
    return 'unstable'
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
