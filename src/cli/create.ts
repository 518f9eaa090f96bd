import fs from 'node:fs'
import path from 'node:path'
import { groupBy } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { copyFollowingLinks, createFolderAtomically, isFile, isFolder, listFolder, remove } from '../common/files.js'
import { ancestors, findFileUpward, isWithin, realPath } from '../common/paths.js'
import { printableLine } from '../common/printable.js'
import { readBytes } from '../common/read-file.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { portableCommand, portablePattern } from '../report/shell-words.js'
import { defaultConfiguration } from '../suite/configuration.js'
import { discover, holdsTest } from '../suite/discover.js'
import { fileKindOf, hasTrait } from '../suite/file-kinds.js'
import { COMPILER_MARKERS, fileIn, has, type Marker, type TestFolder } from '../suite/folder.js'
import { removeFailureFiles } from '../suite/generated-files.js'
import { readTestSettings } from '../suite/test-settings.js'
import { rootOf } from './options.js'
import { terminal } from './terminal.js'

const BUILT_IN_SOURCE = `use IO.Std.write_line;

entry() is
    write_line("Hello, world!");
si
`

/** Makes a test with no expectations, for capture to fill in. */
export async function createCommand(given: string): Promise<number> {
  const folder = path.resolve(given)
  if (isFile(folder) || listFolder(folder).length > 0) {
    throw new SetupError(`${given} exists already, and is left as it is. Choose another name.`)
  }
  const root = rootOf([given])
  const above = ancestors(path.dirname(folder))
    .filter(isFolder)
    .map(realPath)
    .filter((each) => isWithin(root, each))
  const hasSource = (each: string): boolean => listFolder(each).some((name) => fileKindOf(name) === 'source')
  const template = above.map((each) => path.join(each, 'template')).find((each) => holdsTest(each) || hasSource(each))
  const neighbours = await neighboursIn(above, root, template)
  const marker = markerFor(folder, neighbours, template)
  const fill = (target: string): Promise<void> => {
    if (template === undefined) writeBuiltIn(target, path.basename(folder), neighbours)
    else copyTemplate(template, target)
    writeMarker(target, marker)
    return Promise.resolve()
  }
  try {
    // An existing empty folder is not replaced, because it may be a shell's working directory.
    await (isFolder(folder) ? fill(folder) : createFolderAtomically(folder, fill))
  } catch (error) {
    throw new SetupError(`${given} could not be created: ${messageOf(error)}`)
  }
  const source = template === undefined ? 'the built-in template' : path.relative('.', template)
  const capture = portableCommand(['ghul-test', 'capture', portablePattern(given)])
  terminal.print(printableLine(`Created ${given} from ${source}.`))
  terminal.print(printableLine(`Write its source, then save what it produces with: ${capture}`))
  // `ghul-test name` finds a test anywhere in the suite, so a user may expect `create name` to put it there.
  if (path.dirname(given) === '.' && isFolder(DEFAULT_TESTS) && path.basename(given) !== DEFAULT_TESTS)
    terminal.log.warn(`${given} is not in ${DEFAULT_TESTS}, so a plain ghul-test will not run it.`)
  return 0
}

/** The tests under the nearest folder that has any. */
async function neighboursIn(above: string[], root: string, template: string | undefined): Promise<TestFolder[]> {
  for (const folder of above) {
    const { folders } = await discover([folder], root, root)
    const tests = folders.filter((test) => test.folder !== template)
    if (tests.length > 0) return tests
  }
  return []
}

function commonest<T extends string>(values: T[]): T | undefined {
  return [...groupBy(values, String).values()].sort((a, b) => b.length - a.length)[0]?.[0]
}

function markerFor(folder: string, neighbours: TestFolder[], template: string | undefined): Marker {
  const used = commonest(neighbours.flatMap((test) => COMPILER_MARKERS.filter((marker) => has(test, marker))))
  const templates = COMPILER_MARKERS.find((marker) => template !== undefined && isFile(path.join(template, marker)))
  return used ?? templates ?? (findFileUpward(folder, 'ghul-test.json') === undefined ? 'ghulflags' : 'test.json')
}

function asTestFolder(folder: string): TestFolder {
  return { folder, path: '.', suite: '.', files: listFolder(folder) }
}

function copyTemplate(template: string, folder: string): void {
  const files = listFolder(template)
  for (const name of files) {
    const isLeftOut = hasTrait(name, 'notInherited') || hasTrait(`${name}/`, 'notInherited')
    const source = path.join(template, name)
    if (!isLeftOut && fs.existsSync(source)) copyFollowingLinks(source, path.join(folder, name))
  }
  removeFailureFiles({ ...asTestFolder(folder), files })
}

function writeBuiltIn(folder: string, name: string, neighbours: TestFolder[]): void {
  fs.writeFileSync(path.join(folder, 'test.ghul'), BUILT_IN_SOURCE)
  const projects = neighbours.flatMap((test) =>
    test.files.filter((file) => file.endsWith('.ghulproj')).map((file) => fileIn(test, file))
  )
  const project = commonest(projects.filter(isFile).map((file) => readBytes(file).toString()))
  if (project !== undefined && projects.length * 2 > neighbours.length)
    fs.writeFileSync(path.join(folder, `${name}.ghulproj`), project)
}

/** A template's flags carry over when its marker is not the one that the neighbours use. */
function writeMarker(folder: string, marker: Marker): void {
  const test = asTestFolder(folder)
  if (has(test, marker)) return
  const { redactor } = terminal
  const flags = holdsTest(folder) ? readTestSettings(test, defaultConfiguration(folder), redactor).flags.join(' ') : ''
  for (const other of COMPILER_MARKERS) remove(fileIn(test, other))
  const content = marker === 'ghulflags' ? flags : JSON.stringify(flags ? { flags } : {}, undefined, 2)
  fs.writeFileSync(fileIn(test, marker), content && `${content}\n`)
}
