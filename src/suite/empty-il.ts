import fs from 'node:fs'
import { toUtf8 } from '../common/read-file.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expectationName, expects } from './case.js'
import { fileIn } from './folder.js'

const LARGEST_BYTE_ORDER_MARK = 3

export function hasEmptyIl(test: Case): boolean {
  const { expected } = SNAPSHOTS.il
  const file = fileIn(test, expectationName(test, expected))
  if (!expects(test, expected) || fs.statSync(file).size > LARGEST_BYTE_ORDER_MARK) return false
  return toUtf8(fs.readFileSync(file)).length === 0
}
