import fs from 'node:fs'
import path from 'node:path'
import { unique } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, isLink, listFolder } from '../common/files.js'
import { findFileUpward, realPath, relativePosix } from '../common/paths.js'
import { printableLine } from '../common/printable.js'
import { readText } from '../common/read-file.js'
import { listOf, plural } from '../common/text.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { portableCommand, printableCommand } from '../report/shell-words.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Configuration, CONFIGURATION_FILE, readConfiguration } from '../suite/configuration.js'
import { currentWorkspace, readFlag, refuseFlags } from './options.js'
import { existingTests, hasConfiguration, writeIfMissing } from './scaffold/existing.js'
import { inspectRepository, type OwnProject, type Repository, warnOfWideSources } from './scaffold/project.js'
import { configurationText, ignoreLines, preparationOf, workflowText } from './scaffold/repository-files.js'
import { GREETING, jsonText, type NewFiles, newTestFiles, warnOfUnusedProject } from './scaffold/test-files.js'
import { terminal } from './terminal.js'

const FIRST_TEST = 'hello-world'
const WORKFLOWS = path.join('.github', 'workflows')
const IGNORE_HEADING = '# What runs of ghul-test leave'

/** Writes whatever the repository lacks of a configuration, a first test, .gitignore lines and a workflow. */
export async function initCommand(): Promise<number> {
  refuseFlags(['json', 'watch', 'list', 'commandsFile'], 'init. Leave it out.')
  const { root, workingDirectory } = currentWorkspace()
  const repository = inspectRepository(workingDirectory, root)
  const { folder, projects } = repository
  const tests = await existingTests(folder, root)
  const found = unique(tests.map((test) => relativePosix(folder, test.folder).replace(/\/.*/s, '')))
  const suites = found.length === 0 || found.includes(DEFAULT_TESTS) ? [DEFAULT_TESTS] : found
  say(describeProjects(projects))

  const written: boolean[] = []
  if (hasConfiguration(repository)) say(`kept ${shown(findFileUpward(folder, CONFIGURATION_FILE) ?? '')}`)
  else if (tests.length > 0) say(`wrote no ${CONFIGURATION_FILE}, since one could change how your tests are checked`)
  else written.push(write(path.join(folder, CONFIGURATION_FILE), configurationText(repository)))
  const configuration = readConfiguration(folder, readFlag('config'))
  if (tests.length > 0) say(`kept ${plural(tests.length, 'test')}`)
  const first = tests.length > 0 ? undefined : writeFirstTest(repository, configuration)
  written.push(first !== undefined, appendIgnoreLines(path.join(folder, '.gitignore'), ignoreLines(repository, suites)))
  const commands = preparationOf(repository, configuration)
  written.push(writeWorkflow(root, workflowText(relativePosix(root, folder), suites, commands)))

  const warning = projects[0] && warnOfWideSources(projects[0], path.join(folder, DEFAULT_TESTS))
  if (warning !== undefined) terminal.log.warn(warning)
  terminal.print('')
  if (written.includes(true)) showNextSteps(folder, commands, suites, first)
  else say('Nothing is changed: the repository is set up already.')
  return 0
}

function say(text: string): void {
  terminal.print(terminal.wrapped(printableLine(text)))
}

function shown(file: string): string {
  return relativePosix(realPath('.'), file)
}

function describeProjects([project, ...others]: OwnProject[]): string {
  if (!project) {
    return 'Found no compiler, .NET library or ghul-cli project, so each test is assumed to be a program on its own.'
  }
  const kind = { compiler: 'the ghūl compiler', library: 'a .NET library', 'ghul-cli': 'a ghul-cli project' }[
    project.kind
  ]
  const rest =
    others.length > 0
      ? ` It is assumed to be the one to test, and not ${listOf(
          others.map(({ file }) => shown(file)),
          'or'
        )}.`
      : ''
  return `Found ${kind}: ${shown(project.file)}.${rest}`
}

function write(file: string, content: string): boolean {
  const isWritten = writeIfMissing(file, content)
  say(`${isWritten ? 'created' : 'kept'} ${shown(file)}`)
  return isWritten
}

/** The test has its expectation from the start, so a capture will not accept a build that fails. */
function writeFirstTest({ folder, projects }: Repository, configuration: Configuration): NewFiles {
  const test = path.join(folder, DEFAULT_TESTS, FIRST_TEST)
  if (isFile(test) || listFolder(test).length > 0)
    throw new SetupError(`${shown(test)} exists, and is no test. Make one with ghul-test create, and run this again.`)
  const files = newTestFiles(test, configuration, projects)
  if (configuration.build !== 'ghul-cli') files['test.json'] = jsonText({})
  if ('test.ghul' in files) files[SNAPSHOTS.stdout.expected] = `${GREETING}\n`
  for (const [name, content] of Object.entries(files)) write(path.join(test, name), content)
  const warning = warnOfUnusedProject(configuration, projects)
  if (warning !== undefined) terminal.log.warn(warning)
  return files
}

/** Adds the lines that the file lacks, with the line ends that it has. */
function appendIgnoreLines(file: string, wanted: string[]): boolean {
  const old = isFile(file) ? fs.readFileSync(file, 'utf8') : undefined
  if (old === undefined) return write(file, [IGNORE_HEADING, ...wanted, ''].join('\n'))
  const present = new Set(old.split(/\r?\n/))
  const missing = wanted.filter((line) => !present.has(line))
  const isUnusable = old.includes('\0') || isLink(file)
  if (isUnusable) terminal.log.warn(`git cannot read ${shown(file)}. Make it a plain UTF-8 file, and run this again.`)
  if (missing.length === 0 || isUnusable) {
    say(`kept ${shown(file)}`)
    return false
  }
  const gap = old === '' ? [] : old.endsWith('\n') ? [''] : ['', '']
  try {
    fs.appendFileSync(file, [...gap, IGNORE_HEADING, ...missing, ''].join(old.includes('\r\n') ? '\r\n' : '\n'))
  } catch (error) {
    throw new SetupError(`${shown(file)} could not be written: ${messageOf(error)}`)
  }
  say(`added ${plural(missing.length, 'line')} to ${shown(file)}`)
  return true
}

function writeWorkflow(root: string, content: string): boolean {
  const workflows = listFolder(path.join(root, WORKFLOWS)).map((name) => path.join(root, WORKFLOWS, name))
  const existing = workflows.filter(isFile).find((file) => /^[^#\n]*uses:\W*ghul\/test-action@/m.test(readText(file)))
  if (existing === undefined) return write(path.join(root, WORKFLOWS, 'ghul-test.yml'), content)
  say(`kept ${shown(existing)}, which uses the action already`)
  return false
}

function showNextSteps(folder: string, preparation: string[], suites: string[], first: NewFiles | undefined): void {
  const lacksExpectation = first !== undefined && !(SNAPSHOTS.stdout.expected in first)
  const words = [...(lacksExpectation ? ['capture'] : []), ...suites.filter((suite) => suite !== DEFAULT_TESTS)]
  const commands = [...preparation, portableCommand(['ghul-test', ...words])]
  say(
    `Next, ${lacksExpectation ? "save the program's output" : 'run the tests'}${shown(folder) === '.' ? '' : `, in ${shown(folder)}`}:`
  )
  for (const command of commands) terminal.print(printableCommand(`  ${command}`))
  if (first !== undefined && !lacksExpectation) {
    const source = shown(path.join(folder, DEFAULT_TESTS, FIRST_TEST, 'test.ghul'))
    say(`The first test only prints a greeting. Make ${source} call your code, and save its output: ghul-test capture`)
  }
  say(`Then commit and push. To add a test: ghul-test create ${suites[0] ?? DEFAULT_TESTS}/<name>`)
}
