import fs from 'node:fs'
import { isFile, isLink } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileChange, Proposal } from '../model/report.js'
import { type Case, expectationName, isBlank } from '../suite/case.js'
import { fileIn } from '../suite/folder.js'
import type { Wish } from '../trial/outcome.js'
import type { Attempt } from './attempt.js'

/** Stores what an attempt wanted of the expectations, with what they held. */
export function proposalOf(
  { trial: { test }, wishes }: Attempt,
  root: string,
  store: ContentStore
): Proposal | undefined {
  const wanted = new Map(wishes.flatMap((wish) => filesFor(test, wish)))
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

function filesFor(test: Case, { expectation, content, neutral }: Wish): [string, Buffer | null][] {
  const own = expectationName(test, expectation)
  if (content || own === expectation) return [[own, content]]
  // A file that stands in for another stays, or the other would apply.
  return neutral === undefined
    ? [
        [expectation, null],
        [own, null]
      ]
    : [[own, Buffer.from(neutral)]]
}
