import path from 'node:path'
import type { Command } from 'commander'
import { SetupError } from '../common/errors.js'
import { ancestors, findCheckout, isWithin, realPath, searchedFolders } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
import {
  DEFAULT_TESTS,
  DEFAULT_TIMEOUT_SECONDS,
  DEFAULT_UNRELATED_PATHS,
  readSettings,
  type Settings,
  type SourcedValue,
  type Workspace
} from '../model/settings.js'
import { readConfiguration } from '../suite/configuration.js'
import { plannerFor } from '../suite/recipes/planners.js'
import { patternsFor } from './naming.js'

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

export function addOptions(program: Command): void {
  program
    .optionsGroup('Choosing tests:')
    .option('--filter <text>', 'only tests whose name holds this; may be repeated', repeated)
    .option('--tag <name>', 'only tests with this tag; may be repeated', repeated)
    .option('--not-tag <name>', 'no tests with this tag; may be repeated', repeated)
    .option('--shard <i/n>', 'one of n parts of the selection')
    .option('--failed', 'only tests that failed when they last ran')
    .option('--changed [ref]', 'only tests that the differences from this commit can reach (default: HEAD)')
    .option(
      '--unrelated-path <glob>',
      `files whose change reaches no test; may be repeated (default: ${DEFAULT_UNRELATED_PATHS})`,
      repeated
    )
    .option('--list', 'print the selected tests, and run nothing')
    .option('--commands <file>', 'write the command that builds each test as a line of JSON, and run nothing')
    .option('--allow-empty', 'only warn when no test is selected, or a folder holds none')
    .optionsGroup('Running them:')
    .option('-w, --watch', 'keep going, and rerun the tests that an edit or a new compiler reaches')
    .option('--config <name>', 'a configuration of ghul-test.json')
    .option('--use-dotnet-build', 'build each test with dotnet build')
    .option('--processes <n>', 'tests to run at once (TEST_PROCESSES; default: from the CPU count)')
    .option('--timeout <seconds>', `limit for one build or program (default: ${DEFAULT_TIMEOUT_SECONDS})`)
    .option('--max-failures <n>', 'stop once this many tests have failed')
    .option('--report-dir <folder>', 'where to write report.html, report.json, junit.xml and the rest')
    .optionsGroup('The toolchain:')
    .option('--compiler <compiler>', 'a dll, executable, publish folder, .nupkg or command (GHUL_TEST_COMPILER)')
    .option('--compiler-version <version>', 'a release of ghul.compiler, or latest')
    .option('--runtime-dll <file>', 'ghul-runtime.dll (GHUL_RUNTIME_DLL; default: beside the compiler)')
    .option('--references <mode>', 'auto, minimal, all or none (default: auto)')
    .option('--ildasm <file>', 'the disassembler (GHUL_TEST_ILDASM; default: fetched when needed)')
    .option('--dotnet-version <version>', 'the .NET SDK (default: what global.json and the compiler need)')
    .option('--dotnet-feed <url>', "where to download an SDK from (default: Microsoft's feed)")
    .option('--precompile <when>', 'precompile the compiler: auto, true or false (default: auto)')
    .option('--compiler-server <when>', 'keep the compiler alive between builds: auto or false (default: auto)')
}

function valueOf(program: Command, name: string): unknown {
  const option = program.options.find(({ long }) => long === `--${name}`)
  const value: unknown = option && program.getOptionValue(option.attributeName())
  refuseEmpty([value].flat(), `--${name}`)
  return value
}

/** An unset shell variable would otherwise stand for every test, or for the current folder. */
function refuseEmpty(values: unknown[], subject: string): void {
  if (values.includes('')) throw new SetupError(`${subject} must not be empty. Give it a value, or leave it out.`)
}

export function textOption(program: Command, name: string): SourcedValue | undefined {
  const value = valueOf(program, name)
  return typeof value === 'string' ? { value, source: `--${name}` } : undefined
}

export function listOption(program: Command, name: string): string[] {
  return (valueOf(program, name) ?? []) as string[]
}

/** `other` names what they do not go with, and then gives the remedy. */
export function refuseOptions(program: Command, names: string[], other: string): void {
  const given = names.find((name) => valueOf(program, name) !== undefined)
  if (given) throw new SetupError(`--${given} does not go with ${other}`)
}

export function refuseEmptyNames(names: string[]): void {
  refuseEmpty(names, "A folder's name")
}

/** The settings for a run of the tests that these names stand for. */
export async function settingsForNames(program: Command, names: string[], redactor: Redactor): Promise<Settings> {
  refuseEmptyNames(names)
  const workingDirectory = realPath('.')
  const configuration = readConfiguration(workingDirectory, textOption(program, 'config'))
  const { markers } = plannerFor(configuration, valueOf(program, 'use-dotnet-build') === true)
  const patterns = await patternsFor(names, { workingDirectory, markers })
  // Unless it is named, the default suite belongs to this checkout, even where it is a submodule.
  return settingsFrom(program, names.length === 0 && patterns.includes(DEFAULT_TESTS) ? [] : patterns, redactor)
}

export function settingsFrom(program: Command, folders: string[], redactor: Redactor): Settings {
  const workingDirectory = realPath('.')
  const source = {
    text: (name: string) => textOption(program, name),
    // The inputs `tags` and `not-tags` are the repeatable --tag and --not-tag.
    list: (name: string) => (name === 'tests' ? folders : listOption(program, name.slice(0, -1))),
    flag: (name: string) => valueOf(program, name) === true
  }
  const settings = readSettings(source, rootOf(folders, workingDirectory), workingDirectory, redactor)
  return {
    ...settings,
    nameFilters: listOption(program, 'filter'),
    onlyChanged: valueOf(program, 'changed') !== undefined,
    baseRef: textOption(program, 'changed')?.value
  }
}

/** Where a command stands that runs no test. */
export function currentPlace(): Workspace {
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
