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
import type { Target } from '../model/target.js'
import type { PathAlias } from '../snapshot/normalise.js'
import type { Configuration, Library } from '../suite/configuration.js'
import { isStray } from '../suite/file-kinds.js'
import { responseFileText } from './compiler/compiler.js'
import { identityOfFiles } from './identity.js'
import { fetchLibrary } from './releases/library.js'
import { overruledPin } from './releases/pins.js'
import { once, toolCache } from './set-up-context.js'
import type { Requirements, Tools } from './toolchain.js'

/** The compiler arguments that give a case its target's libraries, and the names of their roots in snapshots. */
export const findLibraries = once(
  async (setUp, target: Target, wanted: Requirements['libraries']): Promise<Pick<Tools, 'libraries' | 'aliases'>> => {
    const { targets, source } = setUp.configuration
    const libraries = (wanted && targets[target]?.libraries) ?? []
    const withLoader = libraries.filter(({ loader }) => loader !== undefined)
    if (withLoader.length > 1)
      throw new SetupError(`${source}: more than one library of ${target} has a loader. Keep one.`)

    const aliases: PathAlias[] = []
    const read = async (chosen: Library[]): Promise<string[]> => {
      const words: string[] = []
      for (const library of chosen) {
        const { root, version, loader, sources } = await findLibrary(setUp, library)
        aliases.push(...aliasesOf(root, `<${library.name}>/`))
        words.push(...loader.flatMap((file) => ['--wasm-loader', file]))
        if (wanted !== 'loader') words.push('--library-source', `${library.name}@${version}=${root}`, ...sources)
      }
      return words
    }
    if (wanted === 'loader') return { libraries: { common: await read(withLoader), packaged: [] }, aliases }
    const common = await read(libraries.filter((library) => library.package === undefined))
    const packaged = await read(
      libraries.filter((library) => wanted?.packages.includes(library.package?.toLowerCase() ?? ''))
    )
    return { libraries: { common: responseFileFor(common), packaged: responseFileFor(packaged) }, aliases }
  }
)

/** The root folder of each library that exists, with the name that replaces it in snapshots. */
export function libraryAliases(configuration: Configuration): PathAlias[] {
  return Object.values(configuration.targets)
    .flatMap(({ libraries }) => libraries)
    .flatMap((library) => aliasesOf(rootOf(library, configuration), `<${library.name}>/`))
}

/** Gives a folder that exists a name in snapshots, under both its given path and its real one. */
export function aliasesOf(folder: string | undefined, name: string): PathAlias[] {
  if (folder === undefined || !isFolder(folder)) return []
  return unique([path.resolve(folder), realPath(folder)]).map((each) => [each, name])
}

function rootOf({ root }: Library, { folder }: Configuration): string | undefined {
  return root.map((each) => path.resolve(folder, each)).find(isFolder)
}

/** A library's checkout, else a release of it. */
const findLibrary = once(async (setUp, library: Library): Promise<LibraryFiles> => {
  const { configuration, settings, record } = setUp
  const { name } = library
  const root = rootOf(library, configuration)
  if (root === undefined) {
    const release = await fetchLibrary(setUp, library)
    record('Library', `${name} ${release.tag}`, release.reason, release.identity)
    return filesOf(library, release.root, configuration)
  }
  const files = filesOf(library, root, configuration)
  const reason = `found at ${relativePosix(configuration.folder, root)}${overruledPin(settings, name)}`
  record('Library', `${name} ${files.version}`, reason, identityOfCheckout(root, configuration))
  return files
})

/** Covers the files that any target takes from this root, so that shards that build for different targets agree. */
function identityOfCheckout(root: string, configuration: Configuration): string {
  const files = Object.values(configuration.targets)
    .flatMap(({ libraries }) => libraries.filter((library) => rootOf(library, configuration) === root))
    .flatMap((library) => {
      try {
        const { loader, sources } = filesOf(library, root, configuration)
        return [...loader, ...sources]
      } catch {
        // A fault in a target that is not run stops nothing.
        return []
      }
    })
  const names = unique(['VERSION', ...files.map((file) => relativePosix(root, file))]).sort(compareBytewise)
  return shortHash(names, identityOfFiles(names.map((name) => path.resolve(root, name))))
}

interface LibraryFiles {
  root: string
  version: string
  /** One file, or none. */
  loader: string[]
  sources: string[]
}

function filesOf({ name, loader, sources }: Library, root: string, { source }: Configuration): LibraryFiles {
  const fail = (fault: string): never => {
    throw new SetupError(`The library ${name}, named by ${source}, ${fault}`)
  }
  const existing = (relative: string, exists: (file: string) => boolean): string => {
    const file = path.resolve(root, relative)
    if (exists(file)) return file
    return fail(`has no ${relative} in ${root}. Check out or pin the right version, or correct the configuration.`)
  }
  const sourcesOf = (pattern: string): string[] => {
    if (pattern.startsWith('@')) {
      const listed = splitLines(readText(existing(pattern.slice(1), isFile))).map((line) => line.trim())
      return listed.filter(Boolean).map((file) => existing(file, isFile))
    }
    const [, folder = '.', mask] = /^(?:([^*]+)\/)?\*\*\/([^/]+)$/.exec(pattern) ?? []
    if (mask === undefined)
      return fail(`has the sources '${pattern}'. Write them as <folder>/**/<mask>, or as @<file that lists them>.`)
    const files = filesMatching(existing(folder, isFolder), mask)
    if (files.length > 0) return files
    return fail(`has no file that matches ${pattern} in ${root}. Check out a whole copy, or correct the pattern.`)
  }
  return {
    root,
    version: readText(existing('VERSION', isFile)).trim(),
    loader: loader === undefined ? [] : [existing(loader, isFile)],
    sources: sources.flatMap(sourcesOf)
  }
}

function filesMatching(folder: string, mask: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => !name.split(path.sep).some(isStray))
    .map((name) => path.join(folder, name))
    .filter((file) => minimatch(path.basename(file), mask, { dot: true }) && isFile(file))
    .sort(compareBytewise)
}

/** The file is kept in the tool cache after the run, because the output of --commands refers to it. */
function responseFileFor(words: string[]): string[] {
  if (words.length === 0) return []
  const content = responseFileText(words)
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
