import os from 'node:os'
import path from 'node:path'
import parseCommand from 'string-argv'
import { variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { isWithin, relativePosix } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
import type { SourcedValue } from './option-types.js'
import { type Option, type OptionKey, OPTIONS, type OptionValues } from './options.js'

export type References = 'minimal' | 'all' | 'none'

/** Real, absolute paths. */
export interface Workspace {
  root: string
  workingDirectory: string
}

/** The value of every option, and what follows from them. */
export interface Settings extends Omit<OptionValues, 'host' | 'target'>, Workspace {
  redactor: Redactor
  host: string[]
  target: string[]
  targetSource?: string
  keepArtifacts: boolean
  inCi: boolean
}

/** What the action's inputs or the command's flags say for an option. Empty when they say nothing. */
export type OptionSource = (option: Option) => SourcedValue[]

/** Takes the value from the source, else from the option's variable, else from its default. */
export function readOption<Key extends OptionKey>(key: Key, source: OptionSource, folder: string): OptionValues[Key] {
  const option: Option = OPTIONS[key]
  const values = [source(option), fromVariable(option.variable)].find(({ length }) => length > 0)
  return option.type.parse(values ?? fromDefault(option), folder) as OptionValues[Key]
}

function fromDefault({ default: value }: Option): SourcedValue[] {
  // Only the runner can evaluate a default that is an expression.
  return value?.startsWith('${{') === false ? [{ value, source: 'the default' }] : []
}

function fromVariable(name = ''): SourcedValue[] {
  const value = variable(name)?.trim()
  // Some shells export the machine's name as HOST.
  return value && !(name === 'HOST' && value === os.hostname()) ? [{ value, source: name }] : []
}

/** Where `refuse` returns, a bad option takes its default, so that the good ones can still say how to report it. */
export function readSettings(
  source: OptionSource,
  workspace: Workspace,
  redactor: Redactor,
  refuse = (error: unknown): void => {
    throw error
  }
): Settings {
  const { workingDirectory } = workspace
  const read = (key: OptionKey): unknown => {
    try {
      return readOption(key, source, workingDirectory)
    } catch (error) {
      refuse(error)
      return OPTIONS[key].type.parse(fromDefault(OPTIONS[key]), workingDirectory)
    }
  }
  const keys = (Object.keys(OPTIONS) as OptionKey[]).filter((key) => key !== 'workingDirectory')
  const values = Object.fromEntries(keys.map((key) => [key, read(key)])) as OptionValues
  const { compilerVersion, host, target } = values
  // compiler-version overrules the variable, but contradicts the compiler input.
  const compiler = compilerVersion ? source(OPTIONS.compiler)[0] : values.compiler
  if (compiler && compilerVersion) {
    refuse(
      new SetupError(`${compiler.source} and ${compilerVersion.source} both choose the compiler. Keep one of them.`)
    )
  }
  if (values.mergeShards && values.mergeReports.length > 0) {
    refuse(new SetupError('The merge-shards and merge-reports inputs both choose the reports. Keep one of them.'))
  }
  return {
    ...values,
    ...workspace,
    redactor,
    compiler,
    onlyChanged: values.onlyChanged || values.baseRef !== undefined,
    host: host ? commandIn(workingDirectory, host.value) : ['dotnet'],
    target: target ? commandIn(workingDirectory, target.value) : ['dotnet'],
    targetSource: target?.source,
    noServers: values.noServers ?? fromVariable('GHUL_TEST_NO_FORK_SERVER')[0]?.source,
    keepArtifacts: fromVariable('GHUL_TEST_KEEP_ARTIFACTS').length > 0,
    inCi: /^(1|true)$/i.test(process.env.CI ?? '')
  }
}

/** The options that decide how tests are built and checked. */
const BUILD_OPTIONS = [
  'useDotnetBuild',
  'config',
  'compiler',
  'compilerVersion',
  'runtimeDll',
  'ildasm',
  'references',
  'dotnetVersion',
  'timeoutSeconds',
  'knownFailures',
  'includeDisabled'
] satisfies OptionKey[]

/** The command-line flags that build and check tests as these settings do. */
export function buildFlagsOf(settings: Settings): string[] {
  const flags = BUILD_OPTIONS.flatMap((key) => {
    const option: Option = OPTIONS[key]
    const setting = settings[key]
    const value = typeof setting === 'object' ? setting.value : setting?.toString()
    if (value === undefined || value === option.default) return []
    if (setting === true) return flagName(option)
    // The command is typed in another checkout, where only a relative path leads to the same file.
    const isInCheckout = path.isAbsolute(value) && isWithin(settings.root, value)
    return [flagName(option), isInCheckout ? relativePosix(settings.workingDirectory, value) : value]
  })
  return [...flags, ...settings.pins.flatMap((pin) => [flagName(OPTIONS.pins), pin])]
}

/** Such as `--tag`. */
export function flagName({ flag }: Option): string {
  return /--[\w-]+/.exec(flag ?? '')?.[0] ?? ''
}

/** Splits a command, making the files it names absolute because it will run in each test's folder. */
export function commandIn(folder: string, command: string): string[] {
  const absolute = (word: string): string =>
    /[./\\]/.test(word) && isFile(path.resolve(folder, word)) ? path.resolve(folder, word) : word
  return isFile(absolute(command)) && path.isAbsolute(absolute(command))
    ? [absolute(command)]
    : parseCommand(command).map(absolute)
}
