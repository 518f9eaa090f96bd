import fs from 'node:fs'
import { memoise } from '../common/collections.js'
import { readLocalTree, type TreeEntry, tryGit } from '../common/git.js'
import { findCheckout, relativePosix } from '../common/paths.js'
import { toUtf8 } from '../common/read-file.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expectationName, expects, isRunnable } from './case.js'
import { fileIn } from './folder.js'

const LARGEST_BYTE_ORDER_MARK = 3

export function hasEmptyIl(test: Case): boolean {
  const { expected } = SNAPSHOTS.il
  const file = fileIn(test, expectationName(test, expected))
  if (!expects(test, expected) || fs.statSync(file).size > LARGEST_BYTE_ORDER_MARK) return false
  return toUtf8(fs.readFileSync(file)).length === 0
}

/** An empty il.expected that git has not seen is no leftover: someone has just made it, to ask for an IL snapshot. */
export async function withNewIlRequests(cases: Case[]): Promise<Case[]> {
  const treeOf = memoise(async (checkout: string) => {
    const tree = await readLocalTree(checkout, 'HEAD')
    // Before the first commit every file is new. Where git cannot answer, none is.
    return tree ?? ((await tryGit(checkout, 'rev-parse', '--git-dir')) && new Map<string, TreeEntry>())
  })
  const isNew = async (test: Case): Promise<boolean> => {
    const checkout = findCheckout(test.folder)
    const file = fileIn(test, expectationName(test, SNAPSHOTS.il.expected))
    return checkout !== undefined && (await treeOf(checkout))?.has(relativePosix(checkout, file)) === false
  }
  const asks = async (test: Case): Promise<boolean> =>
    isRunnable(test) && test.rules.emptyIl === 'no-il' && hasEmptyIl(test) && isNew(test)
  return Promise.all(
    cases.map(async (test): Promise<Case> =>
      (await asks(test)) ? { ...test, rules: { ...test.rules, emptyIl: 'disassembled' } } : test
    )
  )
}
