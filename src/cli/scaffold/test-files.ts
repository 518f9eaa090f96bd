// The files of a new test that has no template.
import path from 'node:path'
import { findFileUpward, relativePosix } from '../../common/paths.js'
import { type Configuration, CONFIGURATION_FILE } from '../../suite/configuration.js'
import { PROJECT_FRAMEWORK, RUNTIME_PACKAGE, versionPinnedIn } from '../../suite/project-file.js'
import { CLI_MANIFEST, namespaceOf, type OwnProject, projectText, propertyOf } from './project.js'

export type NewFiles = Record<string, string>

export const GREETING = 'Hello, world!'

/** The files of a test in `folder` that `configuration` can build, and that uses the project where it can. */
export function newTestFiles(folder: string, configuration: Configuration, projects: OwnProject[]): NewFiles {
  const project = projectFor(configuration, projects)
  const source = { 'test.ghul': sourceUsing(project && namespaceOf(project)) }
  if (configuration.build === 'compiler') return source
  if (configuration.build !== 'ghul-cli')
    return { ...source, [`${path.basename(folder)}.ghulproj`]: dotnetProjectText(folder, project?.file) }
  const manifest = { [CLI_MANIFEST]: jsonText(manifestFor(folder, configuration, project)) }
  return project?.kind === 'ghul-cli' && project.manifest.kind === 'program' ? manifest : { ...source, ...manifest }
}

/** The project that a test can reference when it is built in this way. */
export function projectFor({ build }: Configuration, projects: OwnProject[]): OwnProject | undefined {
  const wanted = { compiler: undefined, msbuild: 'library', direct: 'library', 'ghul-cli': 'ghul-cli' }[build]
  return projects.find(({ kind }) => kind === wanted)
}

export function jsonText(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`
}

function sourceUsing(namespace: string | undefined): string {
  const uses = ['IO.Std.write_line', ...(namespace === undefined ? [] : [namespace])]
  return `${uses.map((name) => `use ${name};\n`).join('')}\nentry() is\n    write_line("${GREETING}");\nsi\n`
}

function dotnetProjectText(folder: string, library: string | undefined): string {
  const frameworks = library && (propertyOf(library, 'TargetFramework') ?? propertyOf(library, 'TargetFrameworks'))
  const framework = frameworks?.match(/net\d+\.\d+/g)?.at(-1) ?? `net${PROJECT_FRAMEWORK}`
  const central = findFileUpward(folder, 'Directory.Packages.props')
  const isCentral = central !== undefined && versionPinnedIn(central, RUNTIME_PACKAGE) !== undefined
  const pinned = library && versionPinnedIn(library, RUNTIME_PACKAGE)
  const version = isCentral ? '' : ` Version="${pinned && !pinned.includes('$(') ? pinned : '*'}"`
  // A Directory.Build.props may give these to every project, and MSBuild warns of a second one.
  const inherited = projectText(path.join(folder, 'new.ghulproj'))
  const items = [
    /<GhulSources\s[^>]*Include="\*/.test(inherited) ? [] : '<GhulSources Include="*.ghul" />',
    /Include="ghul\.runtime"/i.test(inherited) ? [] : `<PackageReference Include="${RUNTIME_PACKAGE}"${version} />`,
    library === undefined ? [] : `<ProjectReference Include="${forMsbuild(relativePosix(folder, library))}" />`
  ]
  const properties = [
    '<OutputType>Exe</OutputType>',
    `<TargetFramework>${framework}</TargetFramework>`,
    '<AssemblyName>binary</AssemblyName>',
    isCentral ? '<ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally>' : []
  ]
  const group = (name: string, lines: string[]): string =>
    `  <${name}>\n${lines.map((line) => `    ${line}\n`).join('')}  </${name}>\n`
  return `<Project Sdk="Microsoft.NET.Sdk">\n${group('PropertyGroup', properties.flat())}\n${group('ItemGroup', items.flat())}</Project>\n`
}

/** MSBuild's own escapes also cover the characters that XML gives a meaning. */
function forMsbuild(file: string): string {
  return file.replace(/[%$@';?*&<>"]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)
}

/** A library becomes the test's dependency. A program cannot be one, so the test builds its sources. */
function manifestFor(folder: string, configuration: Configuration, project: OwnProject | undefined): object {
  const name = path.basename(folder)
  const targets = configuration.build_targets ?? [configuration.ghul_target ?? 'wasm']
  const own = { name, kind: 'program', targets, sources: ['*.ghul'] }
  if (project?.kind !== 'ghul-cli') return own
  const { manifest } = project
  const fromTest = (file: string): string => path.posix.join(relativePosix(folder, path.dirname(project.file)), file)
  if (manifest.kind === 'library')
    return { ...own, targets: manifest.targets, dependencies: { [manifest.name ?? '']: { path: fromTest('.') } } }
  const dependencies = Object.entries(manifest.dependencies ?? {}).map(([id, entry]): [string, object] => [
    id,
    entry.path === undefined || path.isAbsolute(entry.path) ? entry : { ...entry, path: fromTest(entry.path) }
  ])
  const sources = manifest.sources.map(fromTest)
  return { ...manifest, name, sources, dependencies: manifest.dependencies && Object.fromEntries(dependencies) }
}

/** A warning if the repository has a library or a ghul-cli project that this configuration's tests cannot use. */
export function warnOfUnusedProject(configuration: Configuration, projects: OwnProject[]): string | undefined {
  const [project] = projects
  if (!project || project.kind === 'compiler' || projectFor(configuration, projects)) return undefined
  const build = project.kind === 'library' ? 'msbuild' : 'ghul-cli'
  return `The test does not reference ${path.basename(project.file)}. For tests that do, set "build": "${build}" in ${CONFIGURATION_FILE}.`
}
