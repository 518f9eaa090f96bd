import fs from 'node:fs'
import path from 'node:path'
import { unique } from '../common/collections.js'
import { isFile, isFolder } from '../common/files.js'
import { ancestors, findCheckout, isWithin, relativePosix, toPosix } from '../common/paths.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { discover } from '../suite/discover.js'
import type { Marker } from '../suite/folder.js'
import { splitTarget } from '../suite/names.js'
import { looksLikeSuite, withParents } from '../suite/suggest.js'

/** Where names are typed, and what makes a folder a test there. */
export interface NameContext {
  workingDirectory: string
  markers: Marker[]
}

/** Turns tests as people name them into patterns. A name that is a good pattern already stays as it is. */
export async function patternsFor(names: string[], context: NameContext): Promise<string[]> {
  if (names.length === 0) return [await defaultPattern(context)]
  return unique(await Promise.all(names.map(async (name) => (name.startsWith('!') ? name : patternFor(name, context)))))
}

/** The test, or the part of a suite, that the working directory is in. Undefined beside the default suite. */
export async function enclosingTests(context: NameContext): Promise<string | undefined> {
  const { workingDirectory: here } = context
  if (isFolder(path.join(here, DEFAULT_TESTS))) return undefined
  if (isTest(here, context)) return '.'
  const checkout = findCheckout(here)
  // A checkout's root may hold several suites that need different options, and a home folder may hold anything.
  const maySearch = (checkout !== undefined && checkout !== here) || looksLikeSuite(here)
  return maySearch && (await testsUnder('.', context)).length > 0 ? '.' : testAbove(here, context)
}

/** The pattern to use when no test is named. */
async function defaultPattern(context: NameContext): Promise<string> {
  const { workingDirectory: here } = context
  const suite = defaultSuite(context)
  return (await enclosingTests(context)) ?? (isWithin(path.resolve(here, suite), here) ? '.' : suite)
}

/** The nearest suite of the usual name, here or further up in the checkout. */
function defaultSuite(context: NameContext): string {
  const { workingDirectory: here } = context
  const checkout = findCheckout(here) ?? here
  const suite = ancestors(here)
    .filter((folder) => isWithin(checkout, folder))
    .map((folder) => path.join(folder, DEFAULT_TESTS))
    .find(isFolder)
  return suite === undefined ? DEFAULT_TESTS : asPattern(suite, context)
}

async function patternFor(name: string, context: NameContext): Promise<string> {
  const { stem, target } = splitTarget(name, context.workingDirectory)
  const exists = (file: string): boolean => fs.existsSync(path.resolve(context.workingDirectory, file))
  // Our own messages and editors put a line after a file's name.
  const file = [stem, stem.replace(/(:\d+)+:?$/, '')].find(exists)
  const folder = file === undefined ? await folderCalled(stem, context) : await testHolding(file, context)
  return folder === undefined ? name : `${folder}${target ? `[${target}]` : ''}`
}

/** The test that a file lies in, or a folder with no tests of its own. */
async function testHolding(file: string, context: NameContext): Promise<string | undefined> {
  const absolute = path.resolve(context.workingDirectory, file)
  const test = isTest(absolute, context) ? undefined : testAbove(absolute, context)
  return test !== undefined && (await testsUnder(file, context)).length === 0 ? test : undefined
}

/**
 * The one folder whose path ends in `name`, among the tests around the user or else in the whole suite.
 * Several would be a guess, which capture must not make.
 */
async function folderCalled(name: string, context: NameContext): Promise<string | undefined> {
  const ending = `/${toPosix(name).replace(/\/$/, '')}`
  for (const area of unique([await defaultPattern(context), defaultSuite(context)])) {
    const folders = withParents(await testsUnder(area, context), path.resolve(context.workingDirectory, area))
    const [first, ...others] = folders.filter((folder) => toPosix(folder).endsWith(ending))
    if (first !== undefined) return others.length === 0 ? asPattern(first, context) : undefined
  }
  return undefined
}

function testAbove(file: string, context: NameContext): string | undefined {
  const checkout = findCheckout(path.dirname(file))
  const test = ancestors(path.dirname(file)).find((each) => isWithin(checkout ?? each, each) && isTest(each, context))
  return test === undefined ? undefined : asPattern(test, context)
}

function isTest(folder: string, { markers }: NameContext): boolean {
  // A library's own ghul-project.json does not make its repository a test.
  const isLibrary = (marker: Marker): boolean => marker === 'ghul-project.json' && findCheckout(folder) === folder
  return markers.some((marker) => isFile(path.join(folder, marker)) && !isLibrary(marker))
}

async function testsUnder(pattern: string, { workingDirectory, markers }: NameContext): Promise<string[]> {
  const { root } = path.parse(path.resolve(workingDirectory, pattern))
  return (await discover([pattern], workingDirectory, root, markers)).folders.map(({ folder }) => folder)
}

export function asPattern(folder: string, { workingDirectory }: Pick<NameContext, 'workingDirectory'>): string {
  return relativePosix(workingDirectory, folder).replace(/^[-!]/, './$&')
}
