import path from 'node:path'
import pLimit from 'p-limit'
import { type AttemptContext, runFor } from '../attempt/context.js'
import { NO_VERDICT, projectCrash } from '../attempt/crash.js'
import { kept, type Progress, reached, stopped } from '../attempt/outcome.js'
import { crashed, statusOf } from '../attempt/process-failure.js'
import { isWindows } from '../common/child-process.js'
import type { Environment } from '../common/environment.js'
import { isFile, listFolder, remove } from '../common/files.js'
import { withFolderLocked } from '../common/lock.js'
import { findCheckout } from '../common/paths.js'
import type { ProcessResult } from '../common/process.js'
import { shellCommand } from '../common/text.js'
import { type Case, workFile } from '../suite/case.js'
import { projectSays } from '../suite/folder.js'
import { findLocalTool } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE } from '../toolchain/compiler/choice.js'
import { type Build, BUILD_LOG, type BuildCommand, type Builder, wordsOf } from './builder.js'
import { errorsAroundCompiler } from './project-errors.js'
import { spelledAsExpected, withoutColours } from './project-log.js'

/** What test.json's keys add is for the compiler; a project says these things itself. */
const COMPILER_ONLY = ['--library', '--type-check']

const oneAtATime = pLimit(1)

/** Projects that share a library would race on its output, within a run and between runs. */
function withSharedProjects<T>({ test, signal }: AttemptContext, build: () => Promise<T>): Promise<T> {
  const checkout = findCheckout(test.folder) ?? path.dirname(test.folder)
  return oneAtATime(() => withFolderLocked(checkout, { signal }, build))
}

/** Runs `dotnet build` on the test's project. */
export const msbuildBuilder: Builder = {
  needs: { compiler: 'offered', dotnet: true, msbuild: true },
  command: dotnetBuildCommand,
  build: buildProject
}

async function buildProject(context: AttemptContext): Promise<Progress<Build>> {
  const { test } = context
  for (const stale of usualBinaries(test)) remove(workFile(test, stale))
  const build = (): Promise<ProcessResult> => dotnetBuild(context, [])
  const result = await (sharesProjects(test) ? withSharedProjects(context, build) : build())
  const printed = spelledAsExpected(test, result.stdout)
  const log = kept({ [BUILD_LOG]: printed })
  const crash = projectCrash(result.termination, result.stdout)
  const errors = crash === NO_VERDICT ? errorsAroundCompiler(context, result.stdout) : undefined
  if (errors) return stopped(log, errors)
  const status = statusOf(context, 'build', result, crash)
  if (status.isStopped) return stopped(log, status.outcome)
  if (status.value !== 0) return reached({ log: printed }, log)
  const binary = usualBinaries(test)[0] ?? (await askForBinary(context))
  return binary === undefined
    ? stopped(log, crashed(context, 'build', 'succeeded, but left no binary that MSBuild can name', result))
    : reached({ log: printed, binary }, log)
}

async function dotnetBuild(context: AttemptContext, args: string[]): Promise<ProcessResult> {
  const command = dotnetBuildCommand(context)
  const result = await runFor(context, [...wordsOf(command), ...args], { env: command.env })
  return { ...result, stdout: withoutColours(result.stdout) }
}

function dotnetBuildCommand(context: AttemptContext): BuildCommand {
  const flags = context.test.flags.filter((flag) => !COMPILER_ONLY.includes(flag))
  const offered = offeredCompiler(context)
  if (context.tools.compiler?.overrulesProjects && offered.GhulCompiler !== undefined) {
    const escaped = offered.GhulCompiler.replace(
      /[%;,"$@']/g,
      (character) => `%${character.charCodeAt(0).toString(16)}`
    )
    flags.push(`-p:GhulCompiler=${escaped}`)
  }
  // A node or a C# compiler server that outlived its build would be ended with it, while serving another.
  return {
    start: context.tools.dotnet ?? ['dotnet'],
    options: ['build', '-nodeReuse:false', ...flags],
    sources: [],
    output: null,
    env: { MSBUILDTERMINALLOGGER: 'off', DOTNET_CLI_UI_LANGUAGE: 'en', UseSharedCompilation: 'false', ...offered }
  }
}

function offeredCompiler({ test, compiler, tools }: AttemptContext): Environment {
  const manifest = tools.compiler?.manifest
  const hasItsOwn = manifest !== undefined && findLocalTool(test.folder, COMPILER_PACKAGE)?.manifest !== manifest
  if (!compiler || hasItsOwn) return {}
  if (isWindows) return { GhulCompiler: compiler.command.map((word) => `"${word}"`).join(' ') }
  // The settings go through `env`, so that they reach the compiler and not MSBuild.
  const settings = Object.entries(compiler.env).map(([name, value]) => `${name}=${value}`)
  return { GhulCompiler: shellCommand([...(settings.length > 0 ? ['env', ...settings] : []), ...compiler.command]) }
}

function usualBinaries(test: Case): string[] {
  const folder = path.join('bin', 'Debug')
  return listFolder(workFile(test, folder))
    .map((framework) => path.join(folder, framework, 'binary.dll'))
    .filter((binary) => isFile(workFile(test, binary)))
}

async function askForBinary(context: AttemptContext): Promise<string | undefined> {
  const { stdout } = await dotnetBuild(context, ['--no-restore', '-getProperty:TargetPath'])
  const binary = stdout.toString().trim()
  return isFile(binary) ? binary : undefined
}

function sharesProjects(test: Case): boolean {
  return projectSays(test, /<ProjectReference\s[^>]*Include="(?:\.\.|\$\()/)
}
