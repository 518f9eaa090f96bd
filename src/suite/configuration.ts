import path from 'node:path'
import * as v from 'valibot'
import { SetupError } from '../common/errors.js'
import { readJson, validate } from '../common/json.js'
import { findFileUpward } from '../common/paths.js'
import type { Given } from '../model/settings.js'
import { TARGETS } from '../model/target.js'

const FILE = 'ghul-test.json'

const text = v.optional(v.string())
const atLeastOne = v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)))
const targetNames = v.array(v.picklist(TARGETS))

/** What a configuration sets for all its tests, and a test.json for one. */
const testKeys = {
  flags: text,
  check_only: v.optional(v.boolean()),
  library: v.optional(v.boolean()),
  optimise: v.optional(v.picklist([0, 1, 2, 3])),
  build_targets: v.optional(v.pipe(targetNames, v.nonEmpty('must name a target')))
}

export const testJsonSchema = v.strictObject({ ...testKeys, weight: atLeastOne })
export type TestJson = v.InferOutput<typeof testJsonSchema>

const compiler = v.union(
  [
    v.picklist(['tool', 'project']),
    v.pipe(
      v.object({ publish: text, path: text, command: text, reference_assemblies: v.optional(v.boolean()) }),
      v.check(
        (named) => (named.publish ?? named.path ?? named.command) !== undefined,
        'must name publish, path or command'
      )
    )
  ],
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

// Keys for other targets and for ghul-cli pass unread, as unknown keys do in ghul-test.
const configurationSchema = v.object({
  ...testKeys,
  build: v.optional(v.picklist(['compiler', 'msbuild', 'direct', 'ghul-cli']), 'compiler'),
  compiler: v.optional(compiler),
  runtime: v.optional(runtime),
  ildasm: text,
  processes: atLeastOne,
  run_targets: v.optional(targetNames),
  targets: v.optional(
    v.object({ dotnet: v.optional(v.object({ flags: text, libraries: v.optional(v.array(v.unknown())) })) })
  )
})

const entrySchema = v.looseObject({ extends: text, targets: v.optional(v.record(v.string(), v.unknown())) })
const fileSchema = v.object({ default: text, configurations: v.record(v.string(), entrySchema) })
type Entry = v.InferOutput<typeof entrySchema>

export type Configuration = v.InferOutput<typeof configurationSchema> & {
  /** What its paths are relative to. */
  folder: string
  /** How messages name it. */
  source: string
}

/** The chosen configuration of the nearest ghul-test.json, with those it extends beneath it. */
export function readConfiguration(workingDirectory: string, chosen: Given | undefined): Configuration | undefined {
  const file = findFileUpward(workingDirectory, FILE)
  if (!file) {
    if (!chosen) return undefined
    throw new SetupError(
      `${chosen.source} names '${chosen.value}', but there is no ${FILE} at or above ${workingDirectory}.`
    )
  }
  const { configurations, default: fallback } = readJson(file, fileSchema)
  const known = `It has: ${Object.keys(configurations).join(', ') || 'none'}.`
  const name = chosen?.value ?? fallback
  if (name === undefined)
    throw new SetupError(`${file} has no default configuration, so name one with config. ${known}`)

  const flatten = (current: string, below: string[]): Entry => {
    if (below.includes(current))
      throw new SetupError(`${file}: configurations extend each other: ${[...below, current].join(' → ')}.`)
    const entry = Object.hasOwn(configurations, current) ? configurations[current] : undefined
    if (!entry) throw new SetupError(`${file} has no configuration named '${current}'. ${known}`)
    const base = entry.extends === undefined ? {} : flatten(entry.extends, [...below, current])
    return { ...base, ...entry, targets: { ...base.targets, ...entry.targets } }
  }
  const source = `configuration '${name}' of ${FILE}`
  return { ...validate(configurationSchema, flatten(name, []), source), folder: path.dirname(file), source }
}
