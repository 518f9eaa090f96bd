import fs from 'node:fs'
import path from 'node:path'
import { memoise } from '../../common/collections.js'
import { SetupError } from '../../common/errors.js'
import { isFile, isFolder } from '../../common/files.js'
import { ancestors, relativePosix } from '../../common/paths.js'
import { splitWords } from '../../common/text.js'
import { commandIn, type Settings, type SourcedValue } from '../../model/settings.js'
import type { Case } from '../../suite/case.js'
import type { Configuration } from '../../suite/configuration.js'
import { findLocalTool, type LocalTool } from '../../suite/tool-manifest.js'
import type { Requirements } from '../toolchain.js'
import { compilerInFolder } from './compiler.js'

export const COMPILER_PACKAGE = 'ghul.compiler'

/** Where the compiler is to come from, and why. */
export type CompilerChoice = { reason: string } & (
  | { from: 'path'; path: string }
  | { from: 'command'; command: string[] }
  | { from: 'package'; version: string; tool?: LocalTool }
  | { from: 'projects' }
)

export function namesCompiler(settings: Settings, configuration: Configuration): boolean {
  return (settings.compiler ?? settings.compilerVersion) !== undefined || typeof configuration.compiler === 'object'
}

/** Chooses each case's compiler. Most share the run's, but a command is relative to the test, and a project may name its own. */
export function compilerChooser(
  settings: Settings,
  configuration: Configuration
): (test: Case, needs: Requirements) => CompilerChoice {
  const usual = memoise((commandFolder?: string) => chooseCompiler(settings, configuration, commandFolder))
  const configured = typeof configuration.compiler === 'object' ? configuration.compiler.command : undefined
  return (test, { project }) => {
    if (namesCompiler(settings, configuration) || configuration.compiler === 'tool')
      return usual(configured && folderFor(configured, test))
    const fromProject = { ...settings, workingDirectory: test.folder }
    if (project?.compiler !== undefined) {
      return named(
        { value: project.compiler, source: "the project's GhulCompiler" },
        folderFor(project.compiler, test) ?? test.folder,
        fromProject
      )
    }
    const choice = usual()
    const isLeftToProject = project && (choice.from === 'projects' || 'tool' in choice)
    return isLeftToProject ? requiredTool(fromProject, 'a project with no GhulCompiler') : choice
  }
}

/** The folder of a test from which a command's relative paths lead to files, if there is one. */
function folderFor(command: string, { workFolder, folder }: Case): string | undefined {
  const relative = splitWords(command).filter((word) => /[./\\]/.test(word) && !path.isAbsolute(word))
  return [workFolder, folder].find((base) => relative.some((word) => isFile(path.resolve(base, word))))
}

function chooseCompiler(
  settings: Settings,
  configuration: Configuration,
  commandFolder: string | undefined
): CompilerChoice {
  const { compiler, compilerVersion, workingDirectory, inCi } = settings
  if (compiler) return named(compiler, workingDirectory, settings)
  if (compilerVersion)
    return { from: 'package', version: compilerVersion.value, reason: `named by ${compilerVersion.source}` }

  if (typeof configuration.compiler === 'object') {
    const {
      source,
      folder,
      compiler: { publish, path: file, command = '' }
    } = configuration
    const location = publish ?? file
    if (location === undefined) return named({ value: command, source }, commandFolder ?? folder, settings)
    return { from: 'path', path: path.resolve(folder, location), reason: `named by ${source}` }
  }
  if (configuration.compiler === 'tool') return requiredTool(settings, configuration.source)
  if (configuration.compiler === 'project' && configuration.build !== 'compiler') {
    return (
      published(settings) ?? pinned(settings) ?? { from: 'projects', reason: `left to them by ${configuration.source}` }
    )
  }
  const local = inCi ? (pinned(settings) ?? published(settings)) : (published(settings) ?? pinned(settings))
  return (
    local ?? {
      from: 'package',
      version: 'latest',
      reason: 'the latest release, since no tool manifest or publish folder has one'
    }
  )
}

function named({ value, source }: SourcedValue, folder: string, settings: Settings): CompilerChoice {
  const reason = `named by ${source}`
  const asPath = path.resolve(folder, value)
  if (fs.existsSync(asPath) || (!/\s/.test(value) && /[/\\]|\.(dll|nupkg)$/.test(value)))
    return { from: 'path', path: asPath, reason }
  const command = commandIn(folder, value)
  // These two spellings say no more than a dll or the manifest does, and those can be started faster.
  if (command.length === 2 && command[0] === 'dotnet') {
    if (command[1] === 'ghul-compiler') return requiredTool(settings, source)
    if (command[1]?.endsWith('.dll')) return { from: 'path', path: path.resolve(folder, command[1]), reason }
  }
  return { from: 'command', command, reason }
}

function pinned({ workingDirectory, root }: Settings): CompilerChoice | undefined {
  const tool = findLocalTool(workingDirectory, COMPILER_PACKAGE)
  return (
    tool && { from: 'package', version: tool.version, tool, reason: `pinned by ${relativePosix(root, tool.manifest)}` }
  )
}

function requiredTool(settings: Settings, source: string): CompilerChoice {
  const choice = pinned(settings)
  if (choice) return choice
  throw new SetupError(
    `${source} asks for the local tool, but no tool manifest at or above ${settings.workingDirectory} has it. Run \`dotnet tool install ${COMPILER_PACKAGE}\`.`
  )
}

function published({ workingDirectory }: Settings): CompilerChoice | undefined {
  const folder = ancestors(workingDirectory)
    .map((each) => path.join(each, 'publish'))
    .find((each) => isFolder(each) && compilerInFolder(each))
  return folder === undefined ? undefined : { from: 'path', path: folder, reason: 'the nearest publish folder' }
}
