import fs from 'node:fs'
import path from 'node:path'
import { parseXml, XmlElement } from '@rgrove/parse-xml'
import semver from 'semver'
import { isFolder } from '../common/files.js'
import { findFileUpward } from '../common/paths.js'
import { readText } from '../common/read-file.js'
import { splitWords } from '../common/text.js'
import type { Target } from '../model/target.js'
import type { Library } from './configuration.js'
import { fileIn, type TestFolder } from './folder.js'

export const RUNTIME_PACKAGE = 'ghul.runtime'
export const PROJECT_FRAMEWORK = '10.0'
export const MALFORMED = 'a project file is not well-formed XML'

/** A project that is simple enough to build directly, without MSBuild. */
export interface Project {
  /** The name of its file. */
  file: string
  assembly: string
  /** Its GhulCompiler. */
  compiler?: string
  options: string[]
  /** The version of ghul.runtime. Only a dotnet build has one. */
  runtimeVersion?: string
  /** The packages that it references besides ghul.runtime, in lower case. */
  packages: string[]
}

const LIST_OPTIONS = {
  GhulUnderscoreAccess: '--underscore-access',
  GhulDefaultUses: '--default-use',
  GhulNoWarn: '--suppress',
  GhulWarnAsError: '--warn-as-error',
  GhulWarnAsHint: '--warn-as-hint',
  GhulWarnAsInfo: '--warn-as-info'
}
const SUPPORTED_PROPERTIES = [
  'OutputType',
  'TargetFramework',
  'Version',
  'AssemblyName',
  'GhulCompiler',
  'GhulOptions',
  'GhulGlobalNamespace',
  ...Object.keys(LIST_OPTIONS)
]
const IGNORED_PROPERTIES = ['RunWorkingDirectory', 'ManagePackageVersionsCentrally', 'NoWarn']
const EXPRESSION = /[$@%]\(/

/** The project, or why only MSBuild can build it. It may reference the packages of `libraries`. */
export function readProject(test: TestFolder, target: Target, libraries: Library[] = []): Project | string {
  const [file, ...others] = projectFilesOf(test)
  if (file === undefined || others.length > 0) return 'the folder does not hold exactly one .ghulproj'
  if (findFileUpward(test.folder, 'Directory.Build.targets')) return 'a Directory.Build.targets applies'
  if (hasNestedSources(test.folder)) return 'there are sources in a subfolder'
  const roots = xmlOfProject(test, file)
  if (roots.includes(undefined)) return MALFORMED
  if (roots.at(-1)?.attributes.Sdk !== 'Microsoft.NET.Sdk') return 'its Sdk is not Microsoft.NET.Sdk'

  const groups = roots.flatMap(childrenOf)
  const membersOf = (kind: string): XmlElement[] => groups.filter(({ name }) => name === kind).flatMap(childrenOf)
  const [declared, items] = [membersOf('PropertyGroup'), membersOf('ItemGroup')]
  const known = [RUNTIME_PACKAGE, ...libraries.flatMap((library) => library.package?.toLowerCase() ?? [])]
  const reason = [
    ...groups.map(whyGroupNeedsMsbuild),
    ...declared.map(whyPropertyNeedsMsbuild),
    ...items.map((item) => whyItemNeedsMsbuild(item, known))
  ].find(Boolean)
  const properties = Object.fromEntries(declared.map(({ name, text }) => [name, text.trim() || undefined]))
  return reason ?? projectOf(fileIn(test, file), target, properties, items)
}

function hasNestedSources(folder: string, isTop = true): boolean {
  return fs.readdirSync(folder, { withFileTypes: true }).some((entry) => {
    const child = path.join(folder, entry.name)
    if (entry.name.startsWith('.')) return false
    // MSBuild follows a link, wherever it leads.
    if (entry.isSymbolicLink() && isFolder(child)) return true
    return entry.isDirectory() ? hasNestedSources(child, false) : !isTop && entry.name.endsWith('.ghul')
  })
}

function whyGroupNeedsMsbuild({ name, attributes }: XmlElement): string | undefined {
  if (name !== 'PropertyGroup' && name !== 'ItemGroup') return `it has the element ${name}`
  return attributes.Condition === undefined ? undefined : 'it has a Condition'
}

function whyPropertyNeedsMsbuild({ name, attributes, text }: XmlElement): string | undefined {
  if (attributes.Condition !== undefined) return 'it has a Condition'
  if (IGNORED_PROPERTIES.includes(name)) return undefined
  if (!SUPPORTED_PROPERTIES.includes(name)) return `it sets the property ${name}`
  return EXPRESSION.test(text) ? `${name} holds an MSBuild expression` : undefined
}

function whyItemNeedsMsbuild(item: XmlElement, packages: string[]): string | undefined {
  const { Include: include = '', ...others } = item.attributes
  const { name } = item
  if (!['GhulSources', 'GhulOptions', 'PackageReference'].includes(name)) return `it has a ${name} item`
  const detail =
    childrenOf(item)[0]?.name ?? Object.keys(others).find((key) => key !== 'Version' || name !== 'PackageReference')
  if (detail !== undefined) return `a ${name} item has ${detail}`
  if (EXPRESSION.test(include)) return `a ${name} item holds an MSBuild expression`
  if (name === 'GhulSources' && !['*.ghul', '**/*.ghul'].includes(include)) return `its GhulSources are ${include}`
  const isUnknownPackage = name === 'PackageReference' && !packages.includes(include.toLowerCase())
  return isUnknownPackage ? `it references the package ${include}` : undefined
}

type Properties = Partial<Record<string, string>>

function projectOf(file: string, target: Target, properties: Properties, items: XmlElement[]): Project | string {
  const included = (kind: string): string[] =>
    items.filter(({ name }) => name === kind).map(({ attributes }) => attributes.Include ?? '')
  const framework = `net${PROJECT_FRAMEWORK}`
  const isDotnet = target === 'dotnet'
  if (included('GhulSources').length === 0) return 'it has no GhulSources'
  if (properties.OutputType?.toLowerCase() !== 'exe') return 'its OutputType is not Exe'
  if (isDotnet && properties.TargetFramework !== framework) return `its TargetFramework is not ${framework}`
  const runtimeVersion = isDotnet ? runtimeVersionOf(path.dirname(file), items) : undefined
  if (isDotnet && !semver.valid(runtimeVersion)) return `it does not reference one exact version of ${RUNTIME_PACKAGE}`
  const assembly = properties.AssemblyName ?? path.basename(file, '.ghulproj')
  if (/[/\\]/.test(assembly)) return 'its AssemblyName is a path'
  const options = [
    ...['--version', properties.Version ?? '1.0.0'],
    ...(isDotnet ? ['--target-framework', framework] : []),
    ...['--debug', '--msbuild-diagnostics'],
    ...(properties.GhulGlobalNamespace?.toLowerCase() === 'true' ? ['--global-namespace'] : []),
    ...Object.entries(LIST_OPTIONS).flatMap(([name, option]) =>
      properties[name] === undefined ? [] : [option, properties[name].replaceAll(';', ',')]
    ),
    ...optionWords(properties.GhulOptions ?? ''),
    // In an Include, a semicolon separates items.
    ...included('GhulOptions').flatMap((text) => optionWords(text.replaceAll(';', ' ')))
  ]
  const packages = included('PackageReference')
    .map((id) => id.toLowerCase())
    .filter((id) => id !== RUNTIME_PACKAGE)
  return { file: path.basename(file), assembly, compiler: properties.GhulCompiler, options, runtimeVersion, packages }
}

function runtimeVersionOf(folder: string, items: XmlElement[]): string | undefined {
  const reference = items.findLast(({ name }) => name === 'PackageReference')
  const central = findFileUpward(folder, 'Directory.Packages.props')
  return reference && (reference.attributes.Version ?? (central && versionPinnedIn(central, RUNTIME_PACKAGE)))
}

/** The root element, or undefined where the file is not well-formed XML. */
function readXml(file: string): XmlElement | undefined {
  try {
    return parseXml(readText(file)).root ?? undefined
  } catch {
    return undefined
  }
}

function childrenOf(element: XmlElement | undefined): XmlElement[] {
  return element?.children.filter((child) => child instanceof XmlElement) ?? []
}

/** The elements below this one, without those that `isWanted` refuses and their children. */
function descendantsOf(element: XmlElement | undefined, isWanted: (child: XmlElement) => boolean): XmlElement[] {
  const children = childrenOf(element).filter(isWanted)
  return children.flatMap((child) => [child, ...descendantsOf(child, isWanted)])
}

/** The words of a property or an item, as the shell that MSBuild starts would see them. */
function optionWords(text: string): string[] {
  return splitWords(text)
    .map((word) => word.replace(/^"+|"+$/g, ''))
    .filter(Boolean)
}

function projectFilesOf(test: TestFolder): string[] {
  return test.files.filter((name) => name.endsWith('.ghulproj'))
}

/** A project's XML in the order that MSBuild reads it: the nearest Directory.Build.props comes first. */
function xmlOfProject(test: TestFolder, file: string): (XmlElement | undefined)[] {
  const props = findFileUpward(test.folder, 'Directory.Build.props')
  return [...(props ? [props] : []), fileIn(test, file)].map(readXml)
}

/** Every GhulOptions of a test's projects, even of one that only MSBuild can evaluate. */
export function optionsNamedIn(test: TestFolder): string[] {
  return projectFilesOf(test)
    .flatMap((file) => xmlOfProject(test, file))
    .flatMap((root) => descendantsOf(root, ({ attributes }) => attributes.Condition === undefined))
    .filter(({ name }) => name === 'GhulOptions')
    .flatMap(({ attributes, text }) => optionWords((attributes.Include ?? text).replaceAll(';', ' ')))
}

/** The version that an MSBuild file gives a package, centrally or in a reference. */
export function versionPinnedIn(file: string, id: string): string | undefined {
  for (const item of descendantsOf(readXml(file), () => true)) {
    const { Include: include, Version: attribute } = item.attributes
    if (!/^Package(Version|Reference)$/.test(item.name) || include?.toLowerCase() !== id.toLowerCase()) continue
    const element = childrenOf(item).find(({ name }) => name === 'Version')
    const version = attribute ?? element?.text.trim()
    if (version) return version
  }
  return undefined
}
