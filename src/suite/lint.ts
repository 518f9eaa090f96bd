import fs from 'node:fs'
import path from 'node:path'
import { groupBy } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { readJson } from '../common/json.js'
import type { FileWarning } from '../common/log.js'
import { readText } from '../common/read-file.js'
import { TARGETS } from '../model/target.js'
import { BUILD_MUST_FAIL, describesRun, forAnyTarget, forTarget, isExpectation, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, hasEmptyIl, writesBinary } from './case.js'
import { testJsonSchema } from './configuration.js'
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
  const neverRead = (names: string[], reason: string | undefined): FileWarning[] =>
    warning(names[0] ?? '', names[0] && reason && `${names.join(', ')} can never be read, because ${reason}.`)
  const formats = test.files.filter((name) => forAnyTarget(name) === SNAPSHOTS.format.expected)
  const unbuilt = whyNoBinary(test)
  const unrun = test.isLibrary ? 'a library is never run' : unbuilt
  // Capture scripts leave empty expectations behind, which are harmless.
  const runFiles = runFilesOf(test).filter((name) => hasContent(test, name))
  const outputs = runFiles.filter((name) => forAnyTarget(name) === SNAPSHOTS.stdout.expected)
  return [
    ...test.files.flatMap((name) => warning(name, whyNameIsUnread(test, name))),
    ...(unrun ? neverRead(runFiles, unrun) : neverRead(outputs, whyOutputIsUnread(test))),
    ...neverRead(formats, unbuilt),
    ...warning('il.item', whyIlItemIsUnread(test)),
    ...warning('targets', whyTargetsIsUnread(test))
  ]
}

export function uniqueWarnings(warnings: FileWarning[]): FileWarning[] {
  return [...groupBy(warnings, ({ message }) => message).values()].map(([first]) => first)
}

function whyNameIsUnread(test: Case, name: string): string | undefined {
  const intended = intendedName(name)
  if (intended && !name.startsWith('disabled')) return `${name} is not read. Did you mean ${intended}?`
  if (name.endsWith('.expected') && !isExpectation(name)) return `${name} is not read: no snapshot has that name.`
  const { variants, plain } = test.readers
  const isOverridden = variants.length > 0 && variants.every((each) => has(test, forTarget(name, each)))
  if (isExpectation(name) && isOverridden && plain.length === 0 && hasContent(test, name))
    return `${name} is not read, because each of the test's targets has its own.`
  const target = TARGETS.find((each) => name.endsWith(`.${each}.expected`))
  const isUnread = target !== undefined && !variants.includes(target)
  return isUnread ? `${name} is read only with build_targets that name ${target}.` : undefined
}

export function runFilesOf(test: TestFolder): string[] {
  return test.files.filter((name) => RUN_INPUTS.includes(name) || describesRun(name))
}

function hasContent(test: Case, name: string): boolean {
  return isFile(fileIn(test, name)) && fs.statSync(fileIn(test, name)).size > 0
}

/** Without a binary nothing is run, and the formatter is not tried. */
function whyNoBinary(test: Case): string | undefined {
  if (has(test, BUILD_MUST_FAIL)) return 'the build must fail'
  return writesBinary(test) ? undefined : 'check_only, or a flag such as --type-check, leaves no binary'
}

/** A run.check takes the place of run.expected, but may read it itself. */
function whyOutputIsUnread(test: Case): string | undefined {
  if (!hasContent(test, 'run.check') || readText(fileIn(test, 'run.check')).includes('expected')) return undefined
  return 'run.check judges the output in its place'
}

function whyTargetsIsUnread(test: Case): string | undefined {
  if (!hasContent(test, 'targets') || !has(test, 'test.json')) return undefined
  const { build_targets } = readJson(fileIn(test, 'test.json'), testJsonSchema, 'test.json')
  return build_targets && 'targets is not read, because test.json has build_targets.'
}

function whyIlItemIsUnread(test: Case): string | undefined {
  if (!has(test, 'il.item')) return undefined
  if (!test.files.map(forAnyTarget).includes(SNAPSHOTS.il.expected)) return 'il.item is not read without il.expected.'
  if (test.rules.emptyIl !== 'no-il' || !hasEmptyIl(test)) return undefined
  return 'il.item is not read, because an empty il.expected says here that the compiler writes no IL. Put any line in it, and capture.'
}
