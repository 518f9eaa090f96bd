import path from 'node:path'
import type { Command } from 'commander'
import { SetupError } from '../common/errors.js'
import { ancestors, findCheckout, isWithin, realPath, searchedFolders } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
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
import { patternsFor } from './naming.js'

export function addOptions(program: Command): void {
  for (const [heading, options] of Object.entries(OPTION_SECTIONS)) {
    program.optionsGroup(`${heading}:`)
    for (const { flag, type, meaning, default: fallback } of Object.values(options)) {
      if (flag === null) continue
      const help = meaning.replaceAll('`', '')
      if (type.isList)
        program.option(flag, `${help} May be repeated.`, (value, earlier: string[] = []) => [...earlier, value])
      else program.option(flag, fallback && flag.includes('<') ? `${help} By default ${fallback}.` : help)
    }
  }
}

function flagsOf(program: Command): OptionSource {
  return (option) => {
    const declared = program.options.find(({ flags }) => flags === option.flag)
    const values = [declared && (program.getOptionValue(declared.attributeName()) as string[] | string | true)].flat()
    refuseEmpty(values, flagName(option))
    return values.flatMap((value) => (value ? { value: value === true ? '' : value, source: flagName(option) } : []))
  }
}

export function readFlag<Key extends OptionKey>(program: Command, key: Key): OptionValues[Key] {
  return readOption(key, flagsOf(program), realPath('.'))
}

/** An unset shell variable would otherwise stand for every test, or for the current folder. */
export function refuseEmpty(values: unknown[], subject: string): void {
  if (values.includes('')) throw new SetupError(`${subject} must not be empty. Give it a value, or leave it out.`)
}

/** `other` names what these flags do not go with, and then gives the remedy. */
export function refuseFlags(program: Command, keys: OptionKey[], other: string): void {
  const [given] = keys.flatMap((key) => flagsOf(program)(OPTIONS[key]))
  if (given) throw new SetupError(`${given.source} does not go with ${other}`)
}

/** The settings for a run of the tests that these names stand for. */
export async function settingsForNames(program: Command, names: string[], redactor: Redactor): Promise<Settings> {
  refuseEmpty(names, "A folder's name")
  const workingDirectory = realPath('.')
  const configuration = readConfiguration(workingDirectory, readFlag(program, 'config'))
  const { markers } = buildModeFor(configuration, readFlag(program, 'useDotnetBuild'))
  const patterns = await patternsFor(names, { workingDirectory, markers })
  // Unless it is named, the default suite belongs to this checkout, even where it is a submodule.
  const isDefault = names.length === 0 && patterns.includes(DEFAULT_TESTS)
  const root = rootOf(isDefault ? [] : patterns, workingDirectory)
  return { ...readSettings(flagsOf(program), { root, workingDirectory }, redactor), patterns }
}

/** The workspace of a command that runs no test. */
export function currentWorkspace(): Workspace {
  const workingDirectory = realPath('.')
  return { root: rootOf([], workingDirectory), workingDirectory }
}

/** The checkout that holds the tests, or else the nearest folder that holds them all. */
export function rootOf(patterns: string[], workingDirectory: string): string {
  const roots = searchedFolders(patterns, workingDirectory).map(
    (folder) => findCheckout(folder) ?? (isWithin(workingDirectory, folder) ? workingDirectory : path.dirname(folder))
  )
  const [first = findCheckout(workingDirectory) ?? workingDirectory] = roots
  return ancestors(first).find((candidate) => roots.every((root) => isWithin(candidate, root))) ?? first
}
