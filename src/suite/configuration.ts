import path from 'node:path'
import * as v from 'valibot'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { JsonError, openJson, validate } from '../common/json.js'
import { findFileUpward } from '../common/paths.js'
import type { SourcedValue } from '../model/option-types.js'
import { type Target, TARGETS } from '../model/target.js'

export const CONFIGURATION_FILE = 'ghul-test.json'

const text = v.optional(v.string())
const flag = v.optional(v.boolean())
const atLeastOne = v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)))
const targetNames = v.array(v.picklist(TARGETS))

/** What a configuration sets for all its tests, and a test.json for one. */
const testKeys = {
  flags: text,
  check_only: flag,
  library: flag,
  optimise: v.optional(v.picklist([0, 1, 2, 3])),
  build_targets: v.optional(
    v.pipe(
      targetNames,
      v.nonEmpty('must name a target'),
      v.check((names) => unique(names).length === names.length, 'must name each target once')
    )
  )
}

export const testJsonSchema = v.strictObject({ ...testKeys, weight: atLeastOne })
export type TestJson = v.InferOutput<typeof testJsonSchema>

const namedCompiler = v.pipe(
  v.object({ publish: text, path: text, command: text, reference_assemblies: flag, fork_server: flag }),
  v.check((named) => (named.publish ?? named.path ?? named.command) !== undefined, 'must name publish, path or command')
)

const compiler = v.union(
  [v.picklist(['tool', 'project']), namedCompiler],
  'must be "tool", "project", or an object naming publish, path or command'
)

const runtime = v.union(
  [
    v.literal('beside-compiler'),
    v.object({ path: v.string() }),
    v.object({ package: v.string(), version: text, pinned_in: text })
  ],
  'must be "beside-compiler", or an object naming path or package'
)

const oneOrMore = v.pipe(
  v.union([v.string(), v.array(v.string())], 'must be a text, or a list of them'),
  v.transform((given) => [given].flat())
)

const library = v.object({ name: v.string(), root: oneOrMore, sources: oneOrMore, loader: text, package: text })
export type Library = v.InferOutput<typeof library>

const targetSettings = v.object({ flags: text, libraries: v.optional(v.array(library), []) })

// Unknown keys only draw a warning, because ghul-test ignores them and a later release may add some.
const configurationSchema = v.object({
  ...testKeys,
  build: v.optional(v.picklist(['compiler', 'msbuild', 'direct', 'ghul-cli']), 'compiler'),
  compiler: v.optional(compiler),
  runtime: v.optional(runtime),
  ildasm: text,
  processes: atLeastOne,
  run_targets: v.optional(targetNames),
  targets: v.optional(v.record(v.picklist(TARGETS), targetSettings), {}),
  wasm_host: text,
  ghul: v.optional(v.string(), 'ghul'),
  ghul_target: v.optional(v.picklist(TARGETS))
})
type Keys = v.InferOutput<typeof configurationSchema>

const entrySchema = v.looseObject({ extends: text, targets: v.optional(v.record(v.string(), v.unknown())) })
const fileSchema = v.object({ default: text, configurations: v.record(v.string(), entrySchema) })
type Entry = v.InferOutput<typeof entrySchema>

/** The targets that read a test's expectations. Only `variants` read per-target files such as run.wasm.expected. */
export interface ExpectationReaders {
  variants: Target[]
  plain: Target[]
}

export interface Configuration extends Keys {
  /** False where there is no ghul-test.json, and every key has its default. */
  hasFile: boolean
  /** What its paths are relative to. */
  folder: string
  /** How messages name it. */
  source: string
  /** The targets of all configurations in the file. A test's own targets replace them. */
  readers: ExpectationReaders
  /** Keys that nothing reads, such as `targets.wasm.flag`. */
  unknownKeys: string[]
}

export function defaultConfiguration(folder: string): Configuration {
  const keys = v.parse(configurationSchema, {})
  return { ...keys, hasFile: false, folder, source: 'the defaults', readers: readersOf([]), unknownKeys: [] }
}

/** The chosen configuration of the nearest ghul-test.json, merged with those that it extends. */
export function readConfiguration(workingDirectory: string, chosen: SourcedValue | undefined): Configuration {
  const file = findFileUpward(workingDirectory, CONFIGURATION_FILE)
  if (!file) {
    if (!chosen) return defaultConfiguration(workingDirectory)
    throw new SetupError(
      `${chosen.source} names '${chosen.value}', but there is no ${CONFIGURATION_FILE} at or above ${workingDirectory}.`
    )
  }
  const { value, lineOf } = openJson(file)
  const { configurations, default: fallback } = validate(fileSchema, value, file, lineOf)
  const known = `It has: ${Object.keys(configurations).join(', ') || 'none'}.`
  const name = chosen?.value ?? fallback
  if (name === undefined)
    throw new SetupError(`${file} has no default configuration, so name one with config. ${known}`)

  const flatten = (current: string, below: string[]): Entry => {
    const errorAt = (words: string): SetupError => {
      const child = below.at(-1)
      const keys = child === undefined ? [chosen ? 'configurations' : 'default'] : ['configurations', child, 'extends']
      return new JsonError(file, lineOf(keys), words)
    }
    if (below.includes(current)) throw errorAt(`configurations extend each other: ${[...below, current].join(' → ')}.`)
    const entry = Object.hasOwn(configurations, current) ? configurations[current] : undefined
    if (!entry) throw errorAt(`it has no configuration named '${current}'. ${known}`)
    const base = entry.extends === undefined ? {} : flatten(entry.extends, [...below, current])
    return { ...base, ...entry, targets: { ...base.targets, ...entry.targets } }
  }
  const extendsChain = (current?: string): string[] =>
    current === undefined ? [] : [current, ...extendsChain(configurations[current]?.extends)]
  const source = `configuration '${name}' of ${CONFIGURATION_FILE}`
  const configuration = validate(configurationSchema, flatten(name, []), source, (keys) =>
    lineOf(...extendsChain(name).map((each) => ['configurations', each, ...keys]))
  )
  const conflict = configuration.build === 'ghul-cli' ? conflictWithGhulCli(configuration) : undefined
  if (conflict !== undefined) throw new JsonError(source, lineOf(['configurations', name]), conflict)
  const all = Object.keys(configurations).flatMap((each) => {
    try {
      return [v.parse(configurationSchema, flatten(each, []))]
    } catch {
      // An invalid configuration cannot run, so its targets do not count.
      return []
    }
  })
  const unknownKeys = droppedKeys(flatten(name, []), configuration).filter((key) => key !== 'extends')
  return { ...configuration, hasFile: true, folder: path.dirname(file), source, readers: readersOf(all), unknownKeys }
}

/** The keys of `given`, at any depth, that its schema left out of `read`. */
function droppedKeys(given: unknown, read: unknown): string[] {
  if (typeof given !== 'object' || typeof read !== 'object' || !given || !read) return []
  const kept = new Map(Object.entries(read))
  return Object.entries(given).flatMap(([key, value]) =>
    kept.has(key) ? droppedKeys(value, kept.get(key)).map((inner) => `${key}.${inner}`) : key
  )
}

function conflictWithGhulCli({ compiler = 'project', targets, ghul_target, build_targets }: Keys): string | undefined {
  if (compiler !== 'project')
    return 'ghul-cli chooses its own compiler. Remove `compiler`, and name another with the compiler input or --compiler.'
  if (Object.keys(targets).length > 0)
    return 'ghul-cli takes flags and libraries from each ghul-project.json. Remove `targets`.'
  return ghul_target && build_targets && '`ghul_target` and `build_targets` both choose the target. Keep one of them.'
}

function readersOf(configurations: Keys[]): ExpectationReaders {
  const plainOf = ({ build, build_targets, ghul_target = 'wasm', run_targets }: Keys): Target[] => {
    const target = build === 'ghul-cli' ? ghul_target : 'dotnet'
    return build_targets || run_targets?.includes(target) === false ? [] : [target]
  }
  const variants = configurations.flatMap((keys) => keys.build_targets ?? [])
  return { variants: unique(variants), plain: unique(configurations.flatMap(plainOf)) }
}
