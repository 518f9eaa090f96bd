import fs from 'node:fs'
import path from 'node:path'
import { isFile } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { TARGETS } from '../model/target.js'
import {
  BUILD_MUST_FAIL,
  describesRun,
  FIXED_EXPECTATIONS,
  forAnyTarget,
  isExpectation,
  SNAPSHOTS
} from '../snapshot/kinds.js'
import type { Case } from './case.js'
import { hasEmptyIl } from './empty-il.js'
import { fileIn, has, MARKERS, type TestFolder } from './folder.js'

export const RUN_INPUTS = ['run.in', 'run.session', 'run.args', 'run.check']
export const KNOWN_NAMES = [
  ...MARKERS,
  ...FIXED_EXPECTATIONS,
  ...RUN_INPUTS,
  'tags',
  'il.item',
  'ignore-space',
  'cultures',
  'disabled'
]

/** The known name that a file was probably meant to have. */
export function intendedName(name: string): string | undefined {
  if (isRead(name)) return undefined
  const plain = name
    .trim()
    .replace(/\.txt$/i, '')
    .replace(/[._-](expect|expected|expects|exp)$/i, '.expected')
  // Sources and images keep their own names, in whatever case.
  return [plain.replace(/\.(ghul|png\.expected)$/i, (ending) => ending.toLowerCase()), plain.toLowerCase()].find(isRead)
}

/** Whether the runner or the compiler reads a file of this name. */
export function isRead(name: string): boolean {
  return KNOWN_NAMES.includes(name) || isExpectation(name) || name.endsWith('.ghul')
}

/** Files in a test's folder that look as if they were checked, but are not. */
export function unreadFiles(test: Case): FileWarning[] {
  const all = [...test.files.map((name): Remark => [name, misnamed(test, name)]), ...unreachable(test)]
  return all.flatMap(([name, message]) =>
    message === undefined ? [] : { file: path.posix.join(test.path, name), message: `${test.path}: ${message}` }
  )
}

type Remark = [name: string, message: string | undefined]

function misnamed(test: Case, name: string): string | undefined {
  const intended = intendedName(name)
  if (intended && !name.startsWith('disabled')) return `${name} is not read. Did you mean ${intended}?`
  if (name.endsWith('.expected') && !isExpectation(name)) {
    return `${name} is not read: no snapshot has that name.`
  }
  const target = TARGETS.find((each) => name.endsWith(`.${each}.expected`))
  const isUnread = target !== undefined && !test.readers.variants.includes(target)
  return isUnread ? `${name} is read only with build_targets that name ${target}.` : undefined
}

export function runFilesOf(test: TestFolder): string[] {
  return test.files.filter((name) => RUN_INPUTS.includes(name) || describesRun(name))
}

function unreachable(test: Case): Remark[] {
  const messages: Remark[] = []
  const neverRuns = test.isLibrary ? 'a library is never run' : has(test, BUILD_MUST_FAIL) && 'the build must fail'
  // Capture scripts leave empty expectations behind, and those claim nothing.
  const runFiles = neverRuns
    ? runFilesOf(test).filter((name) => isFile(fileIn(test, name)) && fs.statSync(fileIn(test, name)).size > 0)
    : []
  if (neverRuns && runFiles[0] !== undefined) {
    messages.push([runFiles[0], `${runFiles.join(', ')} can never be read, because ${neverRuns}.`])
  }
  if (has(test, 'il.item') && !test.files.map(forAnyTarget).includes(SNAPSHOTS.il.expected))
    messages.push(['il.item', 'il.item is not read without il.expected.'])
  else if (has(test, 'il.item') && test.rules.emptyIl === 'no-il' && hasEmptyIl(test))
    messages.push([
      'il.item',
      'il.item is not read, because an empty il.expected says here that the compiler writes no IL. Put any line in it, and capture.'
    ])
  return messages
}
