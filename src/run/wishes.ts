import fs from 'node:fs'
import type { ExpectationUpdate } from '../attempt/outcome.js'
import { isFile, isLink } from '../common/files.js'
import { readBytes } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate } from '../model/report.js'
import { forTarget } from '../snapshot/kinds.js'
import type { Case } from '../suite/case.js'
import { fileIn } from '../suite/folder.js'

/** A file of the test's folder, as the test found it. */
export interface Held extends Pick<FileUpdate, 'file' | 'before' | 'executable'> {
  isLink: boolean
}

/** A wish whose contents are in the store, so that a run need not hold them until its end. */
export interface StoredWish {
  expectation: string
  content: string | null
  /** What a per-target file holds to say that there is nothing. */
  neutral: string | null
  shared: Held
  /** The file of the case's own target. */
  own: Held
}

export function storeWishes(test: Case, wishes: ExpectationUpdate[], store: ContentStore): StoredWish[] {
  const held = (file: string): Held => {
    const saved = fileIn(test, file)
    const before = isFile(saved) ? store.put(readBytes(saved)) : null
    return {
      file,
      before,
      executable: before !== null && (fs.statSync(saved).mode & 0o100) !== 0,
      isLink: isLink(saved)
    }
  }
  return wishes.map(({ expectation, content, neutral }) => {
    const shared = held(expectation)
    const needsNeutral = test.isVariant && content === null && neutral !== undefined
    return {
      expectation,
      content: content && store.put(content),
      neutral: needsNeutral ? store.put(Buffer.from(neutral)) : null,
      shared,
      own: test.isVariant ? held(forTarget(expectation, test.target)) : shared
    }
  })
}
