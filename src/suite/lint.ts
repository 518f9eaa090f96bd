import fs from 'node:fs'
import path from 'node:path'
import { groupBy } from '../common/collections.js'
import { isFile } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { TARGETS } from '../model/target.js'
import { BUILD_MUST_FAIL, describesRun, forAnyTarget, isExpectation, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, hasEmptyIl } from './case.js'
import { hasTrait, RUN_INPUTS } from './file-kinds.js'
import { fileIn, has, type TestFolder } from './folder.js'

/** The correct name for a misspelt file, such as run.expected for run.expected.txt. */
export function intendedName(name: string): string | undefined {
  const isRead = (each: string): boolean => hasTrait(each, 'read')
  if (isRead(name)) return undefined
  const plain = name
    .trim()
    .replace(/\.txt$/i, '')
    .replace(/[._-](expect|expected|expects|exp)$/i, '.expected')
  // Sources and images keep their own names, in whatever case.
  return [plain.replace(/\.(ghul|png\.expected)$/i, (ending) => ending.toLowerCase()), plain.toLowerCase()].find(isRead)
}

/** Warnings for files in a test's folder that look as if they were checked, but are not. */
export function unreadFiles(test: Case): FileWarning[] {
  const warning = (name: string, message: string | undefined): FileWarning[] =>
    message === undefined ? [] : [{ file: path.posix.join(test.path, name), message: `${test.path}: ${message}` }]
  const runFiles = unreadRunFiles(test)
  const reason = test.isLibrary ? 'a library is never run' : 'the build must fail'
  return [
    ...test.files.flatMap((name) => warning(name, whyNameIsUnread(test, name))),
    ...warning(runFiles[0] ?? '', runFiles[0] && `${runFiles.join(', ')} can never be read, because ${reason}.`),
    ...warning('il.item', whyIlItemIsUnread(test))
  ]
}

export function uniqueWarnings(warnings: FileWarning[]): FileWarning[] {
  return [...groupBy(warnings, ({ message }) => message).values()].map(([first]) => first)
}

function whyNameIsUnread(test: Case, name: string): string | undefined {
  const intended = intendedName(name)
  if (intended && !name.startsWith('disabled')) return `${name} is not read. Did you mean ${intended}?`
  if (name.endsWith('.expected') && !isExpectation(name)) return `${name} is not read: no snapshot has that name.`
  const target = TARGETS.find((each) => name.endsWith(`.${each}.expected`))
  const isUnread = target !== undefined && !test.readers.variants.includes(target)
  return isUnread ? `${name} is read only with build_targets that name ${target}.` : undefined
}

export function runFilesOf(test: TestFolder): string[] {
  return test.files.filter((name) => RUN_INPUTS.includes(name) || describesRun(name))
}

function unreadRunFiles(test: Case): string[] {
  if (!test.isLibrary && !has(test, BUILD_MUST_FAIL)) return []
  // Capture scripts leave empty expectations behind, which are harmless.
  return runFilesOf(test).filter((name) => isFile(fileIn(test, name)) && fs.statSync(fileIn(test, name)).size > 0)
}

function whyIlItemIsUnread(test: Case): string | undefined {
  if (!has(test, 'il.item')) return undefined
  if (!test.files.map(forAnyTarget).includes(SNAPSHOTS.il.expected)) return 'il.item is not read without il.expected.'
  if (test.rules.emptyIl !== 'no-il' || !hasEmptyIl(test)) return undefined
  return 'il.item is not read, because an empty il.expected says here that the compiler writes no IL. Put any line in it, and capture.'
}
