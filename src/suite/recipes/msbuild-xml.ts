import { parseXml, XmlElement } from '@rgrove/parse-xml'
import { readText } from '../../common/saved-text.js'
import { splitWords } from '../../common/wording.js'
import { fileIn, type TestFolder } from '../folder.js'

/** The root element, or undefined where the file is not well-formed XML. */
export function readXml(file: string): XmlElement | undefined {
  try {
    return parseXml(readText(file)).root ?? undefined
  } catch {
    return undefined
  }
}

export function childrenOf(element: XmlElement | undefined): XmlElement[] {
  return element?.children.filter((child) => child instanceof XmlElement) ?? []
}

export function descendantsOf(element: XmlElement | undefined): XmlElement[] {
  return childrenOf(element).flatMap((child) => [child, ...descendantsOf(child)])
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

/** Every GhulOptions of a test's projects, even of one that only MSBuild can evaluate. */
export function optionsNamedIn(test: TestFolder): string[] {
  return projectFilesOf(test)
    .flatMap((name) => descendantsOf(readXml(fileIn(test, name))))
    .filter(({ name, attributes }) => name === 'GhulOptions' && attributes.Condition === undefined)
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
