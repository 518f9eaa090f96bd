import path from 'node:path'
import pLimit from 'p-limit'
import type { Attempt, AttemptContext } from '../attempt/attempt.js'
import { NO_COMPILER_ERROR, projectCrash } from '../attempt/crash.js'
import { exitStatusOf, failWithCrash, runFor } from '../attempt/process.js'
import { isWindows } from '../common/child-process.js'
import type { Environment } from '../common/environment.js'
import { isFile, listFolder, remove } from '../common/files.js'
import { withFolderLocked } from '../common/lock.js'
import { findCheckout } from '../common/paths.js'
import type { ProcessResult } from '../common/process.js'
import { shellCommand } from '../common/text.js'
import { type Case, workFile } from '../suite/case.js'
import { projectMatches } from '../suite/folder.js'
import { findLocalTool } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE } from '../toolchain/compiler/choice.js'
import type { Build, Builder } from './builders.js'
import { BUILD_LOG, type BuildCommand, wordsOf } from './command.js'
import { failWithProjectErrors, spelledAsExpected, withoutColours } from './project-log.js'

/** Flags that test.json's keys add for the compiler. MSBuild does not take them. */
const COMPILER_ONLY = ['--library', '--type-check']

const oneAtATime = pLimit(1)

/** Projects that share a library would race on its output, within a run and between runs. */
function withSharedProjects<T>({ test, signal }: AttemptContext, build: () => Promise<T>): Promise<T> {
  const checkout = findCheckout(test.folder) ?? path.dirname(test.folder)
  return oneAtATime(() => withFolderLocked(checkout, { signal }, build))
}

/** Runs `dotnet build` on the test's project. */
export const msbuildBuilder: Builder = {
  needs: { compiler: 'optional', dotnet: true, msbuild: true },
  command: dotnetBuildCommand,
  build: buildProject
}

async function buildProject(attempt: Attempt): Promise<Build | undefined> {
  const { test } = attempt
  for (const stale of usualBinaries(test)) remove(workFile(test, stale))
  const build = (): Promise<ProcessResult> => dotnetBuild(attempt, [])
  const result = await (sharesProjects(test) ? withSharedProjects(attempt, build) : build())
  const log = spelledAsExpected(test, result.stdout)
  attempt.files.set(BUILD_LOG, log)
  const crash = projectCrash(result.termination, result.stdout)
  if (crash === NO_COMPILER_ERROR && failWithProjectErrors(attempt, result.stdout)) return undefined
  const status = exitStatusOf(attempt, 'build', result, crash)
  if (status === undefined) return undefined
  if (status !== 0) return { log }
  const binary = usualBinaries(test)[0] ?? (await askForBinary(attempt))
  if (binary !== undefined) return { log, binary }
  failWithCrash(attempt, 'build', 'succeeded, but left no binary that MSBuild can name', result)
  return undefined
}

async function dotnetBuild(context: AttemptContext, args: string[]): Promise<ProcessResult> {
  const command = dotnetBuildCommand(context)
  const result = await runFor(context, [...wordsOf(command), ...args], { env: command.env })
  return { ...result, stdout: withoutColours(result.stdout) }
}

function dotnetBuildCommand(context: AttemptContext): BuildCommand {
  const flags = context.test.flags.filter((flag) => !COMPILER_ONLY.includes(flag))
  const variable = compilerVariable(context)
  if (context.tools.compiler?.overrulesProjects && variable.GhulCompiler !== undefined) {
    const escaped = variable.GhulCompiler.replace(
      /[%;,"$@']/g,
      (character) => `%${character.charCodeAt(0).toString(16)}`
    )
    flags.push(`-p:GhulCompiler=${escaped}`)
  }
  // A build's child processes are killed when it ends, so no other build may share its MSBuild nodes or C# server.
  return {
    start: context.tools.dotnet ?? ['dotnet'],
    options: ['build', '-nodeReuse:false', ...flags],
    sources: [],
    output: null,
    env: { MSBUILDTERMINALLOGGER: 'off', DOTNET_CLI_UI_LANGUAGE: 'en', UseSharedCompilation: 'false', ...variable }
  }
}

/** Names the run's compiler to MSBuild, unless the project has a tool manifest of its own. */
function compilerVariable({ test, compiler, tools }: AttemptContext): Environment {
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
  return projectMatches(test, /<ProjectReference\s[^>]*Include="(?:\.\.|\$\()/)
}
