import path from 'node:path'
import semver from 'semver'
import * as v from 'valibot'
import { SetupError } from '../../common/errors.js'
import { isFile, listFolder } from '../../common/files.js'
import { readJson } from '../../common/json.js'
import { readText } from '../../common/read-file.js'
import type { RuntimeConstraint } from '../sdk/version.js'

/** A compiler on this machine. A dll needs a host and a script needs Node; any other command is complete. */
export interface Compiler {
  name: string
  command: string[]
  dll?: string
  script?: string
  /** The folder of its file, where ghul-runtime.dll is looked for. */
  folder?: string
  runtime?: RuntimeConstraint
  /** The tool manifest that pins it. */
  manifest?: string
}

export function runsOnDotnet(compiler: Compiler | undefined): boolean {
  return (compiler?.dll ?? compiler?.runtime) !== undefined || compiler?.command[0] === 'dotnet'
}

const framework = v.object({ name: v.string(), version: v.string() })
const optionsSchema = v.object({
  rollForward: v.optional(v.string()),
  framework: v.optional(framework),
  frameworks: v.optional(v.array(framework)),
  includedFrameworks: v.optional(v.array(framework))
})
const runtimeConfigSchema = v.object({ runtimeOptions: v.optional(optionsSchema, {}) })

function runtimeOptions(file: string): v.InferOutput<typeof optionsSchema> | undefined {
  const config = `${file.replace(/\.(dll|exe)$/i, '')}.runtimeconfig.json`
  return isFile(config) ? readJson(config, runtimeConfigSchema).runtimeOptions : undefined
}

export function compilerFromFile(file: string, name: string): Compiler {
  const options = runtimeOptions(file)
  const frameworks = [options?.framework, ...(options?.frameworks ?? [])]
  const version = semver.valid(frameworks.find((each) => each?.name === 'Microsoft.NETCore.App')?.version)
  const anyLaterMajor = /major/i.test(process.env.DOTNET_ROLL_FORWARD ?? options?.rollForward ?? '')
  return {
    name,
    command: [file],
    dll: /\.dll$/i.test(file) ? file : undefined,
    script: file.endsWith('.mjs') ? file : undefined,
    folder: path.dirname(file),
    runtime: version === null ? undefined : { version, anyLaterMajor }
  }
}

/** What `compilerInFolder` looks for, as an error says it. */
export const COMPILER_FILES = 'ghul.dll, ghul, ghul.exe, ghul-compiler or ghul.mjs'

/** The compiler in a publish folder or a release: its dll where `dotnet` can run that, else its executable or script. */
export function compilerInFolder(folder: string): string | undefined {
  const dll = path.join(folder, 'ghul.dll')
  const options = runtimeOptions(dll)
  const launchers = ['ghul', 'ghul.exe', 'ghul-compiler', 'ghul.mjs'].map((name) => path.join(folder, name))
  return (options && !options.includedFrameworks ? [dll, ...launchers] : [...launchers, dll]).find(isFile)
}

/** The folders in a package's `tools` or `lib`, with the newest framework's first. */
export function frameworkFolders(parent: string): string[] {
  const names = listFolder(parent).sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
  return names.map((name) => path.join(parent, name))
}

/** The entry point of an unpacked .NET tool package, for the newest framework it supports. */
export function compilerInPackage(folder: string, name: string): string {
  const settings = frameworkFolders(path.join(folder, 'tools'))
    .flatMap((each) => listFolder(each).map((rid) => path.join(each, rid, 'DotnetToolSettings.xml')))
    .find(isFile)
  const entryPoint = settings && /EntryPoint="([^"]+)"/.exec(readText(settings))?.[1]
  if (!settings || !entryPoint) {
    throw new SetupError(
      `${name} is not a .NET tool package: it has no DotnetToolSettings.xml with an entry point. Name the ghul.compiler package.`
    )
  }
  return path.join(path.dirname(settings), entryPoint)
}

/** Arguments as the compiler reads them from `@file`. Undefined if one holds both kinds of quote, as the format has no escapes. */
export function responseFileText(words: string[]): string | undefined {
  const quoted = words.map((word) => {
    if (!/[\s"']/.test(word)) return word
    const quote = ['"', "'"].find((mark) => !word.includes(mark))
    return quote && quote + word + quote
  })
  return quoted.includes(undefined) ? undefined : quoted.map((word) => `${word ?? ''}\n`).join('')
}
