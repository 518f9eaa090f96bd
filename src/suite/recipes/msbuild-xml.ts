import { parseXml, XmlElement } from '@rgrove/parse-xml'
import { findFileUpward } from '../../common/paths.js'
import { readText } from '../../common/read-file.js'
import { splitWords } from '../../common/text.js'
import { fileIn, type TestFolder } from '../folder.js'

/** The root element, or undefined where the file is not well-formed XML. */
function readXml(file: string): XmlElement | undefined {
  try {
    return parseXml(readText(file)).root ?? undefined
  } catch {
    return undefined
  }
}

export function childrenOf(element: XmlElement | undefined): XmlElement[] {
  return element?.children.filter((child) => child instanceof XmlElement) ?? []
}

function descendantsOf(element: XmlElement | undefined): XmlElement[] {
  return childrenOf(element).flatMap((child) => [child, ...descendantsOf(child)])
}

function unconditionalIn(element: XmlElement | undefined): XmlElement[] {
  return childrenOf(element)
    .filter(({ attributes }) => attributes.Condition === undefined)
    .flatMap((child) => [child, ...unconditionalIn(child)])
}

/** The words of a property or an item, as the shell that MSBuild starts would see them. */
export function optionWords(text: string): string[] {
  return splitWords(text)
    .map((word) => word.replace(/^"+|"+$/g, ''))
    .filter(Boolean)
}

export function projectFilesOf(test: TestFolder): string[] {
  return test.files.filter((name) => name.endsWith('.ghulproj'))
}

/** A project's XML in the order that MSBuild reads it: the nearest Directory.Build.props comes first. */
export function xmlOfProject(test: TestFolder, file: string): (XmlElement | undefined)[] {
  const props = findFileUpward(test.folder, 'Directory.Build.props')
  return [...(props ? [props] : []), fileIn(test, file)].map(readXml)
}

/** Every GhulOptions of a test's projects, even of one that only MSBuild can evaluate. */
export function optionsNamedIn(test: TestFolder): string[] {
  return projectFilesOf(test)
    .flatMap((file) => xmlOfProject(test, file).flatMap(unconditionalIn))
    .filter(({ name }) => name === 'GhulOptions')
    .flatMap(({ attributes, text }) => optionWords((attributes.Include ?? text).replaceAll(';', ' ')))
}

/** The version that an MSBuild file gives a package, centrally or in a reference. */
export function versionPinnedIn(file: string, id: string): string | undefined {
  return descendantsOf(readXml(file))
    .filter(
      ({ name, attributes }) =>
        /^Package(Version|Reference)$/.test(name) && attributes.Include?.toLowerCase() === id.toLowerCase()
    )
    .map(
      (item) =>
        item.attributes.Version ??
        childrenOf(item)
          .find(({ name }) => name === 'Version')
          ?.text.trim()
    )
    .find(Boolean)
}
