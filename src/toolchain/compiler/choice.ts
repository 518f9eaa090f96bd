import fs from 'node:fs'
import path from 'node:path'
import { SetupError } from '../../common/errors.js'
import { isFile, isFolder } from '../../common/files.js'
import { ancestors, relativePosix } from '../../common/paths.js'
import { plural, splitWords } from '../../common/text.js'
import type { SourcedValue } from '../../model/option-types.js'
import { commandIn, type Settings } from '../../model/settings.js'
import type { Case } from '../../suite/case.js'
import { projectMatches } from '../../suite/folder.js'
import { findLocalTool, type LocalTool } from '../../suite/tool-manifest.js'
import { once, type SetUp } from '../set-up-context.js'
import type { Requirements } from '../toolchain.js'
import { COMPILER_ARCHIVE } from './archive.js'
import { compilerInFolder } from './compiler.js'

export const COMPILER_PACKAGE = 'ghul.compiler'

/** Where the compiler is to come from, and why. */
export type CompilerSource = { reason: string } & (
  | { from: 'path'; path: string }
  | { from: 'command'; command: string[] }
  | { from: 'package'; version: string; tool?: LocalTool }
  | { from: 'projects' }
)

/** Whether the user asked for a particular compiler, in an input or in the configuration. */
export function namesCompiler({ settings, configuration }: SetUp): boolean {
  return (settings.compiler ?? settings.compilerVersion) !== undefined || typeof configuration.compiler === 'object'
}

/** Chooses a case's compiler. Most cases share one, but a command may be relative to the test, and a project may name its own. */
export function chooseCompiler(setUp: SetUp, test: Case, { project }: Requirements): CompilerSource {
  const { compiler } = setUp.configuration
  if (namesCompiler(setUp) || compiler === 'tool') {
    const command = typeof compiler === 'object' ? compiler.command : undefined
    return chooseForRun(setUp, command && folderFor(command, test))
  }
  const fromProject = { ...setUp.settings, workingDirectory: test.folder }
  if (project?.compiler !== undefined) {
    const folder = folderFor(project.compiler, test) ?? test.folder
    return named({ value: project.compiler, source: "the project's GhulCompiler" }, folder, fromProject)
  }
  const source = chooseForRun(setUp, undefined)
  const isLeftToProject = project && (source.from === 'projects' || 'tool' in source)
  return isLeftToProject ? requiredTool(fromProject, 'a project with no GhulCompiler') : source
}

/** MSBuild prefers a project's own GhulCompiler to the named one, so such a test says nothing about the named one. */
export function warnOfProjectCompilers(setUp: SetUp, tests: Case[]): void {
  if (!namesCompiler(setUp) || setUp.configuration.build === 'direct') return
  const own = tests.filter((test) => test.build.by === 'msbuild' && projectMatches(test, /<GhulCompiler\s*>/))
  if (own[0]) {
    setUp.log.warn(
      `The named compiler does not build ${plural(own.length, 'test')} whose project sets GhulCompiler, such as ${own[0].path}. Give that property the condition "'$(GhulCompiler)' == ''".`
    )
  }
}

/** The test's folder or work folder, if a relative path in the command names a file there. */
function folderFor(command: string, { workFolder, folder }: Case): string | undefined {
  const relative = splitWords(command).filter((word) => /[./\\]/.test(word) && !path.isAbsolute(word))
  return [workFolder, folder].find((base) => relative.some((word) => isFile(path.resolve(base, word))))
}

/** Follows the order under "The compiler" in docs/toolchain.md. */
const chooseForRun = once(({ settings, configuration }, commandFolder: string | undefined): CompilerSource => {
  const { compiler, compilerVersion, workingDirectory, inCi } = settings
  if (compiler) return named(compiler, workingDirectory, settings)
  if (compilerVersion)
    return { from: 'package', version: compilerVersion.value, reason: `named by ${compilerVersion.source}` }

  const { compiler: configured, source, folder } = configuration
  if (typeof configured === 'object') {
    const location = configured.publish ?? configured.path
    if (location === undefined)
      return named({ value: configured.command ?? '', source }, commandFolder ?? folder, settings)
    return { from: 'path', path: path.resolve(folder, location), reason: `named by ${source}` }
  }
  if (configured === 'tool') return requiredTool(settings, source)
  if (configured === 'project' && configuration.build !== 'compiler')
    return published(settings) ?? pinned(settings) ?? { from: 'projects', reason: `left to them by ${source}` }

  const local = inCi ? (pinned(settings) ?? published(settings)) : (published(settings) ?? pinned(settings))
  const reason = 'the latest release, since no tool manifest or publish folder has one'
  return local ?? { from: 'package', version: 'latest', reason }
})

function named({ value, source }: SourcedValue, folder: string, settings: Settings): CompilerSource {
  const reason = `named by ${source}`
  const asPath = path.resolve(folder, value)
  if (fs.existsSync(asPath) || (!/\s/.test(value) && (/[/\\]|\.dll$/.test(value) || COMPILER_ARCHIVE.test(value))))
    return { from: 'path', path: asPath, reason }
  const command = commandIn(folder, value)
  // `dotnet ghul-compiler` and `dotnet x.dll` are reduced to their dll, which starts faster and can be precompiled.
  if (command.length === 2 && command[0] === 'dotnet') {
    if (command[1] === 'ghul-compiler') return requiredTool(settings, source)
    if (command[1]?.endsWith('.dll')) return { from: 'path', path: path.resolve(folder, command[1]), reason }
  }
  return { from: 'command', command, reason }
}

function pinned({ workingDirectory, root }: Settings): CompilerSource | undefined {
  const tool = findLocalTool(workingDirectory, COMPILER_PACKAGE)
  if (!tool) return undefined
  return { from: 'package', version: tool.version, tool, reason: `pinned by ${relativePosix(root, tool.manifest)}` }
}

function requiredTool(settings: Settings, source: string): CompilerSource {
  const tool = pinned(settings)
  if (tool) return tool
  throw new SetupError(
    `${source} asks for the local tool, but no tool manifest at or above ${settings.workingDirectory} has it. Run \`dotnet tool install ${COMPILER_PACKAGE}\`.`
  )
}

function published({ workingDirectory }: Settings): CompilerSource | undefined {
  const folder = ancestors(workingDirectory)
    .map((each) => path.join(each, 'publish'))
    .find((each) => isFolder(each) && compilerInFolder(each))
  return folder === undefined ? undefined : { from: 'path', path: folder, reason: 'the nearest publish folder' }
}
