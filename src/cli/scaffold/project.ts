// Finds out what a repository holds, so that new tests can use it.
import path from 'node:path'
import * as v from 'valibot'
import { isFile, isFolder, isLink } from '../../common/files.js'
import { readJson } from '../../common/json.js'
import { ancestors, findFileUpward, isWithin } from '../../common/paths.js'
import { readText } from '../../common/read-file.js'
import { CONFIGURATION_FILE } from '../../suite/configuration.js'
import { fileKindOf } from '../../suite/file-kinds.js'
import { mayHoldProject, projectNamesIn } from '../../suite/project-folders.js'
import { COMPILER_PACKAGE } from '../../toolchain/compiler/choice.js'

export const CLI_MANIFEST = 'ghul-project.json'
const DOTNET_PROJECT = /\.(ghul|cs|fs)proj$/
/** Deep enough for src/Name/Name.ghulproj. */
const MAX_DEPTH = 2

const manifestSchema = v.looseObject({
  name: v.optional(v.string()),
  kind: v.optional(v.string(), 'program'),
  targets: v.optional(v.array(v.string()), ['wasm']),
  sources: v.optional(v.array(v.string()), ['src/**/*.ghul']),
  dependencies: v.optional(v.record(v.string(), v.looseObject({ path: v.optional(v.string()) })))
})
export type CliManifest = v.InferOutput<typeof manifestSchema>

/** `file` is the project's own, and is absolute. */
export type OwnProject = { file: string } & (
  { kind: 'compiler' | 'library' } | { kind: 'ghul-cli'; manifest: CliManifest }
)

export interface Repository {
  /** Where ghul-test.json and the suite belong. */
  folder: string
  /** The nearest first. Of those in one folder, a .NET project comes before a ghul-cli one. */
  projects: OwnProject[]
}

/** Looks from the nearest folder at or above `start` that has a project or a ghul-test.json, or else from `root`. */
export function inspectRepository(start: string, root: string): Repository {
  const above = ancestors(start).filter((each) => isWithin(root, each))
  const folder =
    above.find((each) => isFile(path.join(each, CONFIGURATION_FILE))) ??
    above.find((each) => projectsIn(each).length > 0) ??
    root
  const projects: OwnProject[] = []
  for (let depth = 0, level = [folder]; depth <= MAX_DEPTH && projects.length === 0; depth++) {
    projects.push(...level.flatMap(projectsIn))
    level = level.flatMap(subfoldersOf)
  }
  return { folder, projects }
}

function subfoldersOf(folder: string): string[] {
  const children = projectNamesIn(folder)
    .filter(mayHoldProject)
    .map((name) => path.join(folder, name))
  return children.filter((child) => isFolder(child) && !isLink(child))
}

function projectsIn(folder: string): OwnProject[] {
  const files = projectNamesIn(folder)
    .map((name) => path.join(folder, name))
    .filter(isFile)
  return [
    ...files.filter((file) => DOTNET_PROJECT.test(file)).flatMap(dotnetProject),
    ...files.filter((file) => path.basename(file) === CLI_MANIFEST).flatMap(cliProject)
  ]
}

/** A test cannot reference a program, so the only one that counts is the compiler. */
function dotnetProject(file: string): OwnProject[] {
  if (!/exe$/i.test(propertyOf(file, 'OutputType') ?? '')) return [{ kind: 'library', file }]
  const assembly = propertyOf(file, 'AssemblyName') ?? path.parse(file).name
  return assembly === 'ghul' || propertyOf(file, 'PackageId') === COMPILER_PACKAGE ? [{ kind: 'compiler', file }] : []
}

function cliProject(file: string): OwnProject[] {
  const manifest = readJson(file, manifestSchema)
  return manifest.name && ['program', 'library'].includes(manifest.kind) ? [{ kind: 'ghul-cli', file, manifest }] : []
}

/** The text of an MSBuild project, after that of the Directory.Build.props that applies to it, without comments. */
export function projectText(file: string): string {
  const files = [findFileUpward(path.dirname(file), 'Directory.Build.props') ?? [], file].flat().filter(isFile)
  return files.map((each) => readText(each).replace(/<!--[^]*?-->/g, '')).join('\n')
}

export function propertyOf(file: string, name: string): string | undefined {
  return [...projectText(file).matchAll(new RegExp(`<${name}>([^<]*)<`, 'g'))].at(-1)?.[1]?.trim()
}

/** A namespace that the project's own ghūl sources declare, the shortest if there are several. */
export function namespaceOf({ file }: OwnProject): string | undefined {
  const sourcesIn = (folder: string): string[] => [
    ...projectNamesIn(folder)
      .filter((name) => fileKindOf(name) === 'source')
      .map((name) => path.join(folder, name)),
    ...subfoldersOf(folder)
      .filter((each) => !holdsProjectFile(each))
      .flatMap(sourcesIn)
  ]
  const folder = path.dirname(file)
  const sources = sourcesIn(isFolder(path.join(folder, 'src')) ? path.join(folder, 'src') : folder).filter(isFile)
  const names = sources.flatMap((source) => /^namespace +([\w.]+)/m.exec(readText(source))?.[1] ?? [])
  return names.sort((a, b) => a.length - b.length)[0]
}

function holdsProjectFile(folder: string): boolean {
  return projectNamesIn(folder).some((name) => name === CLI_MANIFEST || DOTNET_PROJECT.test(name))
}

/** A warning if the project's sources are every .ghul file below it, which would take in the tests at `suite`. */
export function warnOfWideSources(project: OwnProject, suite: string): string | undefined {
  const folder = path.dirname(project.file)
  const isWide =
    project.kind === 'ghul-cli'
      ? project.manifest.sources.some((glob) => /^(\.\/)?\*\*/.test(glob))
      : /<GhulSources\s(?![^>]*Exclude)[^>]*Include="(\.\/)?\*\*/.test(projectText(project.file))
  if (!isWide || !isWithin(folder, suite)) return undefined
  return `${path.basename(project.file)} compiles every .ghul file below it, and so the tests too. Narrow its sources, to src/**/*.ghul for example.`
}
