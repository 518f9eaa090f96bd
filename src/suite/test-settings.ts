import { unique } from '../common/collections.js'
import { isFile, isFolder } from '../common/files.js'
import { readJson } from '../common/json.js'
import type { Redactor } from '../common/redactor.js'
import { splitWords, truncate } from '../common/text.js'
import { isTarget, type Target, TARGETS } from '../model/target.js'
import { type Configuration, type TestJson, testJsonSchema } from './configuration.js'
import { fileIn, has, readSettingsFile, type TestFolder } from './folder.js'

/** A test's own settings, with defaults from the configuration. */
export interface TestSettings {
  flags: string[]
  optimise?: number
  weight: number
  /** The targets to make a variant for. With none it is built once. */
  variants: Target[]
  /** Whether the test has its own list or `--target`, and so is built alike under every configuration. */
  choosesTargets: boolean
}

export function readTestSettings(test: TestFolder, configuration: Configuration, redactor: Redactor): TestSettings {
  const own: TestJson = has(test, 'test.json')
    ? readJson(fileIn(test, 'test.json'), testJsonSchema, 'test.json')
    : { flags: wordsIn(test, 'ghulflags').join(' ') || undefined }
  const flags = [
    ...((own.check_only ?? configuration.check_only) ? ['--type-check'] : []),
    ...((own.library ?? configuration.library) ? ['--library'] : []),
    ...splitWords(own.flags ?? configuration.flags ?? '')
  ]
  const listed = own.build_targets ?? targetsFile(test, redactor)
  const namesTarget = flags.includes('--target')
  if (namesTarget && listed) throw new Error('The test names both build targets and --target. Keep one of them.')
  return {
    flags,
    optimise: own.optimise ?? configuration.optimise,
    weight: own.weight ?? 1,
    variants: namesTarget ? [] : (listed ?? configuration.build_targets ?? []),
    choosesTargets: listed !== undefined || namesTarget
  }
}

/** An unknown target counts as dotnet, so that the compiler runs and reports it. */
export function targetNamedIn(flags: string[]): Target {
  const named = flags.includes('--target') ? flags[flags.lastIndexOf('--target') + 1] : undefined
  return isTarget(named) ? named : 'dotnet'
}

export function wordsIn(test: TestFolder, name: string): string[] {
  return has(test, name) && !isFolder(fileIn(test, name)) ? splitWords(readSettingsFile(test, name)) : []
}

function targetsFile(test: TestFolder, redactor: Redactor): Target[] | undefined {
  if (!has(test, 'targets') || !isFile(fileIn(test, 'targets'))) return undefined
  const names = wordsIn(test, 'targets')
  if (names.length > 0 && names.every(isTarget)) return unique(names)
  const given = oneLineOf(readSettingsFile(test, 'targets'), 100, redactor)
  throw new Error(`The targets file must name some of ${TARGETS.join(', ')}, not '${given}'.`)
}

/** A file's text for a message: on one line, with secrets hidden before it is cut. */
export function oneLineOf(text: string, length: number, redactor: Redactor): string {
  return truncate(splitWords(redactor.hide(text)).join(' '), length)
}
