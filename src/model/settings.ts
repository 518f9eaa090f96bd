import os from 'node:os'
import path from 'node:path'
import parseCommand from 'string-argv'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import type { Redactor } from '../common/redactor.js'
import { splitWords } from '../common/text.js'
import type { Shard } from './report.js'

export type References = 'minimal' | 'all' | 'none'

/** A value with the input, flag or variable it came from, for errors and for the toolchain's reasons. */
export interface SourcedValue {
  value: string
  source: string
}

/** Real, absolute paths. */
export interface Workspace {
  root: string
  workingDirectory: string
}

export interface Settings extends Workspace {
  redactor: Redactor
  patterns: string[]
  /** Texts, of which a test's name must hold one. Only the command has them. */
  nameFilters: string[]
  config?: SourcedValue
  useDotnetBuild: boolean
  tags: string[]
  notTags: string[]
  onlyFailed: boolean
  onlyChanged: boolean
  /** What the command measures a change from. The action has its event. */
  baseRef?: string
  unrelatedPaths: string[]
  maxFailures?: number
  shard?: Shard
  allowEmpty: boolean
  processes?: number
  timeoutSeconds: number
  compiler?: SourcedValue
  compilerVersion?: SourcedValue
  runtimeDll?: SourcedValue
  host: string[]
  target: string[]
  targetSource?: string
  references: References | 'auto'
  ildasm?: SourcedValue
  dotnetVersion?: SourcedValue
  dotnetFeed?: string
  precompile: 'auto' | 'true' | 'false'
  /** The setting that turned the compiler's servers off, if one did. */
  noServers?: string
  keepArtifacts: boolean
  inCi: boolean
}

/** The action's inputs or the command's flags, by the input's name. */
interface SettingsSource {
  text(name: string): SourcedValue | undefined
  list(name: string): string[]
  flag(name: string): boolean
}

export const DEFAULT_TESTS = 'integration-tests'
export const DEFAULT_UNRELATED_PATHS = '**/*.md'
export const DEFAULT_TIMEOUT_SECONDS = 300

export function readSettings(
  source: SettingsSource,
  root: string,
  workingDirectory: string,
  redactor: Redactor
): Settings {
  const textOr = (name: string, variable: string): SourcedValue | undefined =>
    source.text(name) ?? fromVariable(variable)
  const file = (given?: SourcedValue): SourcedValue | undefined => given && existingFile(given, workingDirectory)
  const patterns = source.list('tests')
  const unrelatedPaths = source.list('unrelated-paths')
  const server = source.text('compiler-server')
  const compilerVersion = matching(
    source.text('compiler-version'),
    /^(latest|\d+\.\d+\.\d+[\w.+-]*)$/,
    'a version such as 36.4.3, or latest'
  )
  const compiler = compilerVersion ? source.text('compiler') : textOr('compiler', 'GHUL_TEST_COMPILER')
  if (compiler && compilerVersion) {
    throw new SetupError(`${compiler.source} and ${compilerVersion.source} both choose the compiler. Keep one of them.`)
  }
  return {
    root,
    workingDirectory,
    redactor,
    patterns: patterns.length > 0 ? patterns : [DEFAULT_TESTS],
    nameFilters: [],
    config: source.text('config'),
    useDotnetBuild: source.flag('use-dotnet-build'),
    tags: source.list('tags').flatMap(splitWords),
    notTags: source.list('not-tags').flatMap(splitWords),
    onlyFailed: source.flag('failed'),
    onlyChanged: source.flag('only-changed'),
    unrelatedPaths: unrelatedPaths.length > 0 ? unrelatedPaths : [DEFAULT_UNRELATED_PATHS],
    maxFailures: positive(source.text('max-failures'), /^\d{1,9}$/, 'a whole number above 0'),
    shard: shardOf(source.text('shard')),
    allowEmpty: source.flag('allow-empty'),
    processes: positive(textOr('processes', 'TEST_PROCESSES'), /^\d{1,4}$/, 'a whole number from 1 to 9999'),
    timeoutSeconds:
      positive(source.text('timeout'), /^\d{1,6}(\.\d+)?$/, 'a number of seconds above 0 and below a million') ??
      DEFAULT_TIMEOUT_SECONDS,
    compiler,
    compilerVersion,
    runtimeDll: file(textOr('runtime-dll', 'GHUL_RUNTIME_DLL')),
    host: launcher(source.text('host') ?? hostVariable(), workingDirectory),
    target: launcher(textOr('target', 'TARGET'), workingDirectory),
    targetSource: textOr('target', 'TARGET')?.source,
    references: oneOf(source.text('references'), ['auto', 'minimal', 'all', 'none']),
    ildasm: file(textOr('ildasm', 'GHUL_TEST_ILDASM')),
    dotnetVersion: matching(
      source.text('dotnet-version'),
      /^\d+(\.x|\.\d+(\.(x|\dxx|\d{3}(-[\w.]+)?))?)?$/,
      'a version such as 10.0, 10.0.x, 10.0.4xx or 10.0.401'
    ),
    dotnetFeed: matching(source.text('dotnet-feed'), /^https?:\/\/\S+$/, 'an http or https address')?.value,
    precompile: oneOf(source.text('precompile'), ['auto', 'true', 'false']),
    noServers: (oneOf(server, ['auto', 'false']) === 'false' ? server : fromVariable('GHUL_TEST_NO_FORK_SERVER'))
      ?.source,
    keepArtifacts: fromVariable('GHUL_TEST_KEEP_ARTIFACTS') !== undefined,
    inCi: /^(1|true)$/i.test(process.env.CI ?? '')
  }
}

function refuse({ source, value }: SourcedValue, wanted: string): never {
  throw new SetupError(`${source} must be ${wanted}, not '${value}'.`)
}

/** The first choice is the default. */
export function oneOf<T extends string>(given: SourcedValue | undefined, choices: readonly [T, ...T[]]): T {
  if (!given) return choices[0]
  return choices.find((choice) => choice === given.value.toLowerCase()) ?? refuse(given, `one of ${choices.join(', ')}`)
}

function fromVariable(name: string): SourcedValue | undefined {
  const value = process.env[name]?.trim()
  return value ? { value, source: name } : undefined
}

function hostVariable(): SourcedValue | undefined {
  const host = fromVariable('HOST')
  // Some shells export the machine's name under this variable.
  return host?.value === os.hostname() ? undefined : host
}

function matching(given: SourcedValue | undefined, form: RegExp, wanted: string): SourcedValue | undefined {
  return !given || form.test(given.value) ? given : refuse(given, wanted)
}

function positive(given: SourcedValue | undefined, form: RegExp, wanted: string): number | undefined {
  if (!given) return undefined
  return form.test(given.value) && Number(given.value) > 0 ? Number(given.value) : refuse(given, wanted)
}

function shardOf(given: SourcedValue | undefined): Shard | undefined {
  if (!given) return undefined
  const [index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(given.value)?.slice(1).map(Number) ?? []
  return index >= 1 && index <= count ? { index, count } : refuse(given, 'an index from 1 and a count, such as 2/6')
}

function existingFile(given: SourcedValue, folder: string): SourcedValue {
  const file = path.resolve(folder, given.value)
  return isFile(file) ? { ...given, value: file } : refuse(given, 'an existing file')
}

function launcher(given: SourcedValue | undefined, folder: string): string[] {
  return given ? commandIn(folder, given.value) : ['dotnet']
}

/** Splits a command, making the files it names absolute because it will run in each test's folder. */
export function commandIn(folder: string, command: string): string[] {
  const absolute = (word: string): string =>
    /[./\\]/.test(word) && isFile(path.resolve(folder, word)) ? path.resolve(folder, word) : word
  return isFile(absolute(command)) && path.isAbsolute(absolute(command))
    ? [absolute(command)]
    : parseCommand(command).map(absolute)
}
