// How the text of an input or a flag becomes a value.
import path from 'node:path'
import { SetupError } from '../common/errors.js'
import { isFile, isFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { splitWords } from '../common/text.js'
import type { Shard } from './report.js'

/** A value with the input, flag or variable that it came from, which messages name. */
export interface SourcedValue {
  value: string
  source: string
}

export interface OptionType<T> {
  /** A list takes a line of the input, or a use of the flag, for each value. */
  isList?: true
  /** `values` is empty when the option is not given. Paths are relative to `folder`. */
  parse: (values: SourcedValue[], folder: string) => T
}

function optional<T>(parse: (given: SourcedValue, folder: string) => T): OptionType<T | undefined> {
  return { parse: ([given], folder) => given && parse(given, folder) }
}

/** For an option that has a default. */
export function required<T>(type: OptionType<T | undefined>): OptionType<T> {
  return type as OptionType<T>
}

function refuse({ source, value }: SourcedValue, wanted: string): never {
  throw new SetupError(`${source} must be ${wanted}, not '${value}'.`)
}

function choose<T extends string>(given: SourcedValue, choices: T[]): T {
  return choices.find((choice) => choice === given.value.toLowerCase()) ?? refuse(given, `one of ${choices.join(', ')}`)
}

export const sourced = optional((given) => given)
export const string = optional(({ value }) => value)
export const absolutePath = optional(({ value }, folder) => path.resolve(folder, value))
export const list = listOr()
export const words: OptionType<string[]> = {
  isList: true,
  parse: (all) => all.flatMap(({ value }) => splitWords(value))
}

/** A flag that is given alone has an empty value. */
export const boolean: OptionType<boolean> = {
  parse: ([given]) => given !== undefined && (given.value === '' || choose(given, ['true', 'false']) === 'true')
}

/** `auto` or `false`. For `false`, the value is the name of the setting that says so. */
export const sourceIfFalse = optional((given) =>
  choose(given, ['auto', 'false']) === 'false' ? given.source : undefined
)

export const existingFile = optional((given, folder) => {
  const file = path.resolve(folder, given.value)
  return isFile(file) ? { ...given, value: file } : refuse(given, 'an existing file')
})

export const existingFolder = required(
  optional(({ value }, folder) => {
    const found = path.resolve(folder, value)
    if (isFolder(found)) return realPath(found)
    throw new SetupError(
      `The working-directory input must be a folder, and ${found} is not. Check it, and that the repository is checked out.`
    )
  })
)

export const shard = optional((given): Shard => {
  const [index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(given.value)?.slice(1).map(Number) ?? []
  return index >= 1 && index <= count ? { index, count } : refuse(given, 'an index from 1 and a count, such as 2/6')
})

/** `fallback` is the value of the flag when it is given alone. */
export function stringOr(fallback: string): OptionType<string | undefined> {
  return optional(({ value }) => value || fallback)
}

export function listOr(...fallback: string[]): OptionType<string[]> {
  return { isList: true, parse: (all) => (all.length > 0 ? all.map(({ value }) => value) : fallback) }
}

export function oneOf<T extends string>(...choices: T[]): OptionType<T> {
  return required(optional((given) => choose(given, choices)))
}

export function matching(form: RegExp, wanted: string): OptionType<SourcedValue | undefined> {
  return optional((given) => (form.test(given.value) ? given : refuse(given, wanted)))
}

export function address(form: RegExp, wanted: string): OptionType<string | undefined> {
  return optional((given) => (form.test(given.value) ? given.value : refuse(given, wanted)))
}

export function positive(form: RegExp, wanted: string): OptionType<number | undefined> {
  return optional((given) =>
    form.test(given.value) && Number(given.value) > 0 ? Number(given.value) : refuse(given, wanted)
  )
}
