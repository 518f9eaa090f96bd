import fs from 'node:fs'
import { isFile, isLink } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileChange, Proposal } from '../model/report.js'
import { isExpectation } from '../snapshot/kinds.js'
import { fileIn, type Test } from '../suite/test.js'
import type { Attempt } from './attempt.js'

export function isBlank(test: Test): boolean {
  return !test.files.some(isExpectation)
}

/** Stores what an attempt wanted of the expectations, with what they held. */
export function proposalOf({ test, wanted, context }: Attempt, store: ContentStore): Proposal | undefined {
  const { root } = context.settings
  const isLinked = (name: string): boolean => isLink(fileIn(test, name))
  const changes = [...wanted].flatMap(([file, content]): FileChange[] => {
    const saved = fileIn(test, file)
    const before = isFile(saved) ? store.put(fs.readFileSync(saved)) : null
    const executable = before !== null && (fs.statSync(saved).mode & 0o100) !== 0
    return before === null && content === null
      ? []
      : [{ file, before, after: content && store.put(content), executable }]
  })
  if (changes.length === 0) return undefined
  return {
    changes,
    linkedSources: test.sources
      .filter(isLinked)
      .map((name) => realPath(fileIn(test, name)))
      .filter((file) => isWithin(root, file))
      .map((file) => relativePosix(root, file)),
    linkedExpectations: [...wanted.keys()].filter(isLinked),
    age: isBlank(test) ? 'blank' : 'established'
  }
}
