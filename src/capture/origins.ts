// A test that was moved or copied is not new, even if its expectations were left behind.
import path from 'node:path'
import { groupBy, memoise } from '../common/collections.js'
import { isFile, listFolder } from '../common/files.js'
import type { Tree } from '../common/git.js'
import { readBytes, readText, whyUnreadable } from '../common/read-file.js'
import { splitLines } from '../common/text.js'
import type { TestResult } from '../model/report.js'
import { withoutCrBeforeLf } from '../snapshot/compare.js'
import { BUILD_MUST_FAIL, EXIT_STATUS, forAnyTarget } from '../snapshot/kinds.js'
import { holdsTest } from '../suite/discover.js'
import { fileKindOf } from '../suite/file-kinds.js'
import { MARKERS } from '../suite/folder.js'
import { blobSha } from './committed.js'

/** The share of an earlier test's lines that an edited copy keeps, and the share of the copy that they make up. */
const COPY = { kept: 0.9, share: 0.5 }

interface EarlierTest {
  path: string
  files: string[]
  /** The blobs of its sources. */
  sources: string[]
}

/** Finds the earlier test that one of the `added` tests may have come from, and that did not fail as it now does. */
export function originFinder(tree: Tree, root: string, added: TestResult[]): (test: TestResult) => string | undefined {
  let earlier: EarlierTest[] | undefined
  const sourcesOf = (test: string): string[] =>
    listFolder(path.join(root, test))
      .filter((name) => fileKindOf(name) === 'source')
      .map((name) => path.join(root, test, name))
      .filter((file) => isFile(file) && whyUnreadable(file) === undefined)
  const linesOf = memoise((test: string): string[] =>
    sourcesOf(test).flatMap((file) => splitLines(readText(file)).flatMap((line) => line.trim() || []))
  )
  const blobsOf = memoise((test: string): string[] => {
    const contents = sourcesOf(test).map((file) => readBytes(file))
    return contents.flatMap((content) => [content, withoutCrBeforeLf(content)]).map(blobSha)
  })
  const hasSourcesOf = (test: string, { sources }: EarlierTest): boolean =>
    sources.length > 0 && sources.every((sha) => blobsOf(test).includes(sha))

  return (test) => {
    const needed = test.failures.flatMap(({ kind }) =>
      kind === 'build-failed' ? BUILD_MUST_FAIL : kind === 'exit-status' ? EXIT_STATUS : []
    )
    if (needed.length === 0) return undefined
    earlier ??= testsIn(tree)
    const candidates = earlier.filter(({ files }) => needed.some((name) => !files.map(forAnyTarget).includes(name)))
    const lines = linesOf(test.path)
    // A moved test may have been edited in any way, so a test that is gone counts unless it is found elsewhere.
    const mayHaveMoved = (each: EarlierTest): boolean =>
      !holdsTest(path.join(root, each.path)) && !added.some((other) => hasSourcesOf(other.path, each))
    const origin =
      candidates.find((each) => hasSourcesOf(test.path, each)) ??
      candidates.find(mayHaveMoved) ??
      candidates.find((each) => isEditedCopy(lines, linesOf(each.path)))
    return origin?.path
  }
}

/** A template is left out, since new tests are meant to be copies of it. */
function testsIn(tree: Tree): EarlierTest[] {
  const folders = groupBy(tree, ([file]) => path.posix.dirname(file))
  const all = [...folders].map(([folder, entries]) => ({
    path: folder,
    files: entries.map(([file]) => path.posix.basename(file)),
    sources: entries.filter(([file]) => fileKindOf(file) === 'source').map(([, { sha }]) => sha)
  }))
  return all.filter(
    ({ path: folder, files }) => path.basename(folder) !== 'template' && MARKERS.some((name) => files.includes(name))
  )
}

function isEditedCopy(lines: string[], original: string[]): boolean {
  const present = new Set(lines)
  const kept = original.filter((line) => present.has(line)).length
  return kept > 0 && kept >= COPY.kept * original.length && kept >= COPY.share * lines.length
}
