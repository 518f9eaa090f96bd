import path from 'node:path'
import { Command } from 'commander'
import { SetupError } from '../common/errors.js'
import { ancestors, findCheckout, isWithin, realPath, searchedFolders } from '../common/paths.js'
import { DEFAULT_TESTS, OPTION_SECTIONS, type OptionKey, OPTIONS, type OptionValues } from '../model/options.js'
import {
  flagName,
  type OptionSource,
  readOption,
  readSettings,
  type Settings,
  type Workspace
} from '../model/settings.js'
import { buildModeFor } from '../suite/build-modes.js'
import { readConfiguration } from '../suite/configuration.js'
import { expandLists } from '../suite/test-lists.js'
import { TestNames } from './naming.js'
import { terminal } from './terminal.js'

/** The command line. Every subcommand shares its flags. */
export const program = new Command('ghul-test').exitOverride()

export function addOptions(): void {
  for (const [heading, options] of Object.entries(OPTION_SECTIONS)) {
    program.optionsGroup(`${heading}:`)
    for (const { flag, type, meaning, default: fallback } of Object.values(options)) {
      if (flag === null) continue
      const help = meaning.replaceAll('`', '')
      if (type.isList)
        program.option(flag, `${help} May be repeated.`, (value, earlier?: string[]) => [...(earlier ?? []), value])
      else program.option(flag, fallback && flag.includes('<') ? `${help} By default ${fallback}.` : help)
    }
  }
}

const givenFlag: OptionSource = (option) => {
  const declared = program.options.find(({ flags }) => flags === option.flag)
  const values = [declared && (program.getOptionValue(declared.attributeName()) as string[] | string | true)].flat()
  refuseEmpty(values, flagName(option))
  return values.flatMap((value) => (value ? { value: value === true ? '' : value, source: flagName(option) } : []))
}

export function readFlag<Key extends OptionKey>(key: Key): OptionValues[Key] {
  return readOption(key, givenFlag, realPath('.'))
}

/** An unset shell variable would otherwise stand for every test, or for the current folder. */
export function refuseEmpty(values: unknown[], subject: string): void {
  if (values.includes('')) throw new SetupError(`${subject} must not be empty. Give it a value, or leave it out.`)
}

/** Throws if any of these flags is given. `other` ends the message: what they conflict with, and the remedy. */
export function refuseFlags(keys: OptionKey[], other: string): void {
  const [given] = keys.flatMap((key) => givenFlag(OPTIONS[key]))
  if (given) throw new SetupError(`${given.source} does not go with ${other}`)
}

/** The settings for a run of the tests that these names stand for. */
export async function settingsForNames(names: string[]): Promise<Settings> {
  refuseEmpty(names, "A folder's name")
  const workingDirectory = realPath('.')
  const configuration = readConfiguration(workingDirectory, readFlag('config'))
  const { markers } = buildModeFor(configuration, readFlag('useDotnetBuild'))
  const patterns = await new TestNames(workingDirectory, markers).patternsFor(names)
  // Unless it is named, the default suite belongs to this checkout, even where it is a submodule.
  const isDefault = names.length === 0 && patterns.includes(DEFAULT_TESTS)
  const root = rootOf(isDefault ? [] : patterns)
  return { ...readSettings(givenFlag, { root, workingDirectory }, terminal.redactor), patterns }
}

/** The workspace of a command that runs no test. */
export function currentWorkspace(): Workspace {
  return { root: rootOf([]), workingDirectory: realPath('.') }
}

/** The checkout that holds the tests, or else the nearest folder that holds them all. */
export function rootOf(patterns: string[]): string {
  const workingDirectory = realPath('.')
  const roots = searchedFolders(expandLists(patterns, workingDirectory).patterns, workingDirectory).map(
    (folder) => findCheckout(folder) ?? (isWithin(workingDirectory, folder) ? workingDirectory : path.dirname(folder))
  )
  const [first = findCheckout(workingDirectory) ?? workingDirectory] = roots
  return ancestors(first).find((candidate) => roots.every((root) => isWithin(candidate, root))) ?? first
}
