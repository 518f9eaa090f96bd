import fs from 'node:fs'
import path from 'node:path'
import { minimatch } from 'minimatch'
import { compareBytewise, unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { isFile, isFolder } from '../common/files.js'
import { shortHash } from '../common/hash.js'
import { realPath, relativePosix } from '../common/paths.js'
import { readText } from '../common/read-file.js'
import { splitLines } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'
import type { Target } from '../model/target.js'
import type { Alias } from '../snapshot/normalise.js'
import type { Configuration, Library } from '../suite/configuration.js'
import { responseFileText } from './compiler/response-file.js'
import { toolCache } from './set-up-context.js'
import type { Requirements, Supplied, Tools } from './toolchain.js'

/** The arguments that give a case its target's libraries. */
export function libraryArguments(
  configuration: Configuration,
  target: Target,
  wanted: NonNullable<Requirements['libraries']>
): Supplied<Tools['libraries']> {
  const libraries = configuration.targets[target]?.libraries ?? []
  if (libraries.length === 0) return { value: { common: [], packaged: [] }, choices: [] }
  if (libraries.filter(({ loader }) => loader !== undefined).length > 1) {
    throw new SetupError(`${configuration.source}: more than one library of ${target} has a loader. Keep one.`)
  }
  const read = (keep: (library: Library) => boolean): ReadLibrary[] =>
    libraries.filter(keep).map((library) => readLibrary(library, configuration))
  if (wanted === 'loader') {
    const loading = read(({ loader }) => loader !== undefined)
    return {
      value: { common: loading.flatMap(({ loader }) => loader), packaged: [] },
      choices: loading.map(({ choice }) => choice)
    }
  }
  const common = read((library) => library.package === undefined)
  const packaged = read((library) => wanted.packages.includes(library.package?.toLowerCase() ?? ''))
  return {
    value: { common: responseFileFor(common), packaged: responseFileFor(packaged) },
    choices: [...common, ...packaged].map(({ choice }) => choice)
  }
}

/** The roots of all libraries that are there, each with the name that snapshots know it by. */
export function libraryAliases(configuration: Configuration): Alias[] {
  return Object.values(configuration.targets)
    .flatMap(({ libraries }) => libraries)
    .flatMap((library): Alias[] => {
      const root = rootOf(library, configuration)
      return root === undefined ? [] : unique([root, realPath(root)]).map((folder) => [folder, `<${library.name}>/`])
    })
}

interface ReadLibrary {
  loader: string[]
  sources: string[]
  choice: ToolInfo
}

function rootOf({ root }: Library, { folder }: Configuration): string | undefined {
  return root.map((each) => path.resolve(folder, each)).find(isFolder)
}

function readLibrary(library: Library, configuration: Configuration): ReadLibrary {
  const { name, loader } = library
  const refuse = (fault: string): never => {
    throw new SetupError(`The library ${name}, named by ${configuration.source}, ${fault}`)
  }
  const root =
    rootOf(library, configuration) ??
    refuse(
      `is not at ${library.root.join(' or ')}. Check out its repository there before the tests, as actions/checkout does with \`repository\` and \`path\`.`
    )
  const existing = (relative: string, exists: (file: string) => boolean): string => {
    const file = path.resolve(root, relative)
    return exists(file)
      ? file
      : refuse(
          `has no ${relative} in ${root}. Check out a whole copy of the right version, or correct the configuration.`
        )
  }
  const sourcesOf = (pattern: string): string[] => {
    if (pattern.startsWith('@')) {
      const listed = splitLines(readText(existing(pattern.slice(1), isFile))).map((line) => line.trim())
      return listed.filter(Boolean).map((file) => existing(file, isFile))
    }
    const [, folder = '.', mask] = /^(?:([^*]+)\/)?\*\*\/([^/]+)$/.exec(pattern) ?? []
    if (mask === undefined)
      return refuse(`has the sources '${pattern}'. Write them as <folder>/**/<mask>, or as @<file that lists them>.`)
    const files = filesMatching(existing(folder, isFolder), mask)
    return files.length > 0
      ? files
      : refuse(`has no file that matches ${pattern} in ${root}. Check out a whole copy, or correct the pattern.`)
  }
  const version = readText(existing('VERSION', isFile)).trim()
  return {
    loader: loader === undefined ? [] : ['--wasm-loader', existing(loader, isFile)],
    sources: ['--library-source', `${name}@${version}=${root}`, ...library.sources.flatMap(sourcesOf)],
    choice: {
      name: 'Library',
      value: `${name} ${version}`,
      reason: `found at ${relativePosix(configuration.folder, root)}`
    }
  }
}

function filesMatching(folder: string, mask: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((file) => minimatch(path.basename(file), mask, { dot: true }) && isFile(file))
    .sort(compareBytewise)
}

/** It stays in the tool cache, named by its content, since the commands that --commands writes refer to it. */
function responseFileFor(libraries: ReadLibrary[]): string[] {
  if (libraries.length === 0) return []
  const content = responseFileText(libraries.flatMap(({ loader, sources }) => [...loader, ...sources]))
  if (content === undefined)
    throw new SetupError(
      "A library's path holds both kinds of quotation mark, which the compiler cannot read. Move it."
    )
  const file = toolCache('ghul-test', `libraries-${shortHash(content)}.rsp`)
  const staged = `${file}.${process.pid}`
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(staged, content)
  fs.renameSync(staged, file)
  return [`@${file}`]
}
