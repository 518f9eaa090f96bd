import fs from 'node:fs'
import type { ExpectationUpdate, Outcome } from '../attempt/outcome.js'
import { isFile } from '../common/files.js'
import { isLfsPointer, LFS_POINTER, LFS_REMEDY, readBytes } from '../common/read-file.js'
import type { Redactor } from '../common/redactor.js'
import { forTarget } from '../snapshot/kinds.js'
import { ownFilesOf } from '../suite/artifacts.js'
import type { Case } from '../suite/case.js'
import { fileIn } from '../suite/folder.js'

/** Why a case's wishes must be neither stored nor captured. */
export function obstacleTo(test: Case, { wishes, obstacle }: Outcome, redactor: Redactor): string | undefined {
  if (wishes.length === 0) return undefined
  return (
    wishes.map((wish) => secretOf(test, wish, redactor)).find(Boolean) ??
    unfetchedData(test) ??
    printedPointer(wishes) ??
    obstacle
  )
}

function secretOf(test: Case, { expectation, content }: ExpectationUpdate, redactor: Redactor): string | undefined {
  const printed = content && redactor.secretIn(content)
  if (printed) return `${expectation} would hold ${printed}, which is secret; keep it out of the test's output`
  // A patch and the report folder hold the old text too.
  for (const name of [expectation, forTarget(expectation, test.target)].filter((each) => isFile(fileIn(test, each)))) {
    const saved = redactor.secretIn(readBytes(fileIn(test, name)))
    if (saved !== undefined) return `${name} holds ${saved}, which is secret; remove it from that file`
  }
  return undefined
}

/** A program that is given a pointer in the place of its data prints something else. */
export function unfetchedData(test: Case): string | undefined {
  const pointer = [...test.files, ...ownFilesOf(test, test.folder)].find(
    (name) => isFile(fileIn(test, name)) && isLfsPointer(fileIn(test, name), fs.statSync(fileIn(test, name)).size)
  )
  return pointer && `${pointer} is a Git LFS pointer, whose content was not fetched. ${LFS_REMEDY}`
}

/** Data may lie outside the test's folder too. */
function printedPointer(wishes: ExpectationUpdate[]): string | undefined {
  const wish = wishes.find(({ content }) => content?.includes(`${LFS_POINTER}oid sha256:`))
  return (
    wish &&
    `${wish.expectation} would hold a Git LFS pointer, in the place of the file that it stands for. ${LFS_REMEDY}`
  )
}
