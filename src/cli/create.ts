import fs from 'node:fs'
import path from 'node:path'
import { groupBy } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { copyFollowingLinks, createFolderAtomically, isFile, isFolder, listFolder, remove } from '../common/files.js'
import { ancestors, isWithin, realPath, relativePosix } from '../common/paths.js'
import { printableLine } from '../common/printable.js'
import { readText } from '../common/read-file.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { portableCommand, portablePattern } from '../report/shell-words.js'
import {
  type Configuration,
  CONFIGURATION_FILE,
  defaultConfiguration,
  readConfiguration
} from '../suite/configuration.js'
import { discover, holdsTest } from '../suite/discover.js'
import { fileKindOf, hasTrait } from '../suite/file-kinds.js'
import { COMPILER_MARKERS, fileIn, has, type Marker, type TestFolder } from '../suite/folder.js'
import { removeFailureFiles } from '../suite/generated-files.js'
import { readTestSettings } from '../suite/test-settings.js'
import { readFlag, refuseFlags, rootOf } from './options.js'
import { existingTests, hasConfiguration, writeIfMissing } from './scaffold/existing.js'
import { inspectRepository, type Repository } from './scaffold/project.js'
import { configurationText } from './scaffold/repository-files.js'
import { type NewFiles, newTestFiles, warnOfUnusedProject } from './scaffold/test-files.js'
import { terminal } from './terminal.js'

/** Makes a test with no expectations, for capture to fill in. */
export async function createCommand(given: string): Promise<number> {
  refuseFlags(['json', 'watch', 'list', 'commandsFile'], 'create. Leave it out.')
  const folder = realPathOfNew(path.resolve(given))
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
  const repository = inspectRepository(path.dirname(folder), root)
  const configuration = await configurationFor(repository, root)
  const fill = (target: string): Promise<void> => {
    if (template !== undefined) copyTemplate(template, target)
    else {
      const files = {
        ...newTestFiles(folder, configuration, repository.projects),
        ...neighboursProject(folder, neighbours)
      }
      for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(target, name), content)
    }
    if (configuration.build !== 'ghul-cli') writeMarker(target, markerFor(neighbours, template))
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
  const step =
    hasSource(folder) || isFolder(path.join(folder, 'src')) ? 'Write its source' : 'Give it a run.args or a run.in'
  terminal.print(printableLine(`${step}, then save what it produces with: ${capture}`))
  const isOnItsOwn = !listFolder(folder).some((name) => name.endsWith('proj'))
  const unused = isOnItsOwn ? warnOfUnusedProject(configuration, repository.projects) : undefined
  if (unused !== undefined) terminal.log.warn(unused)
  // `ghul-test name` finds a test anywhere in the suite, so a user may expect `create name` to put it there.
  if (path.dirname(given) === '.' && isFolder(DEFAULT_TESTS) && path.basename(given) !== DEFAULT_TESTS)
    terminal.log.warn(`${given} is not in ${DEFAULT_TESTS}, so a plain ghul-test will not run it.`)
  return 0
}

function realPathOfNew(file: string): string {
  const existing = ancestors(file).find(isFolder) ?? file
  return path.join(realPath(existing), path.relative(existing, file))
}

/** The first test of a library or a ghul-cli project needs a configuration, or nothing would build its project. */
async function configurationFor(repository: Repository, root: string): Promise<Configuration> {
  const { folder, projects } = repository
  const isNeeded = projects[0] !== undefined && projects[0].kind !== 'compiler' && !hasConfiguration(repository)
  if (isNeeded && (await existingTests(folder, root)).length === 0) {
    const file = path.join(folder, CONFIGURATION_FILE)
    if (writeIfMissing(file, configurationText(repository)))
      terminal.print(
        printableLine(`Created ${relativePosix(realPath('.'), file)}, so that tests are built as projects.`)
      )
  }
  const chosen = readFlag('config')
  try {
    return readConfiguration(folder, chosen)
  } catch (error) {
    if (chosen) throw error
    terminal.log.warn(`The test is made without a configuration. ${messageOf(error)}`)
    return defaultConfiguration(folder)
  }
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

function markerFor(neighbours: TestFolder[], template: string | undefined): Marker {
  const used = commonest(neighbours.flatMap((test) => COMPILER_MARKERS.filter((marker) => has(test, marker))))
  const templates = COMPILER_MARKERS.find((marker) => template !== undefined && isFile(path.join(template, marker)))
  return used ?? templates ?? 'test.json'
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

/** The project that most neighbours have, with its references leading to the same projects from `folder`. */
function neighboursProject(folder: string, neighbours: TestFolder[]): NewFiles {
  const projects = neighbours.flatMap((test) =>
    test.files.filter((file) => file.endsWith('.ghulproj')).map((file) => fileIn(test, file))
  )
  const moved = (file: string): string =>
    readText(file).replace(/(?<=<ProjectReference\s[^>]*Include=")\.\.[^"]*/g, (reference) =>
      relativePosix(folder, path.resolve(path.dirname(file), reference.replaceAll('\\', '/')))
    )
  const project = commonest(projects.filter(isFile).map(moved))
  const isUsual = project !== undefined && projects.length * 2 > neighbours.length
  return isUsual ? { [`${path.basename(folder)}.ghulproj`]: project } : {}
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
