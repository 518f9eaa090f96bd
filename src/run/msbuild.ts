import path from 'node:path'
import pLimit from 'p-limit'
import { isFile, listFolder, remove } from '../common/files.js'
import { isWindows } from '../common/process-tree.js'
import type { Environment, ProcessResult } from '../common/process.js'
import { shellCommand } from '../common/shell.js'
import { fileIn, projectSays, type Test } from '../suite/test.js'
import { COMPILER_PACKAGE } from '../toolchain/compiler/choice.js'
import { findLocalTool } from '../suite/tool-manifest.js'
import type { Attempt } from './attempt.js'
import type { Build } from './compile.js'
import { projectCrash } from './crash.js'
import { recordCrash, soundStatusOf } from './endings.js'

/** What test.json's keys add is for the compiler; a project says these things itself. */
const COMPILER_ONLY = ['--library', '--type-check']

// Projects that share a library would race on its output.
const oneAtATime = pLimit(1)

/** Undefined after a crash, which is recorded. */
export async function buildProject(attempt: Attempt): Promise<Build | undefined> {
  const { test } = attempt
  for (const stale of usualBinaries(test)) remove(fileIn(test, stale))
  const build = (): Promise<ProcessResult> => dotnetBuild(attempt, [])
  const result = await (sharesProjects(test) ? oneAtATime(build) : build())
  attempt.files.set('compiler.out', result.stdout)
  const status = soundStatusOf(attempt, 'build', result, projectCrash(result.ending, result.stdout))
  if (status === undefined) return undefined
  if (status !== 0) return { output: result.stdout }
  const binary = usualBinaries(test)[0] ?? (await askForBinary(attempt))
  if (binary === undefined) recordCrash(attempt, 'build', 'succeeded, but left no binary that MSBuild can name', result)
  return binary === undefined ? undefined : { output: result.stdout, binary }
}

function dotnetBuild(attempt: Attempt, args: string[]): Promise<ProcessResult> {
  const flags = attempt.test.flags.filter((flag) => !COMPILER_ONLY.includes(flag))
  const offered = offeredCompiler(attempt)
  if (attempt.context.toolchain.overrulesProjects && offered.GhulCompiler !== undefined) {
    const escaped = offered.GhulCompiler.replace(
      /[%;,"$@']/g,
      (character) => `%${character.charCodeAt(0).toString(16)}`
    )
    flags.push(`-p:GhulCompiler=${escaped}`)
  }
  // A node or a C# compiler server that outlived its build would be ended with it, while serving another.
  return attempt.run([attempt.context.toolchain.dotnet, 'build', '-nodeReuse:false', ...flags, ...args], {
    env: {
      MSBUILDTERMINALLOGGER: 'off',
      DOTNET_CLI_UI_LANGUAGE: 'en',
      UseSharedCompilation: 'false',
      ...offered
    }
  })
}

function offeredCompiler({ test, compiler, context }: Attempt): Environment {
  const manifest = context.toolchain.compilerManifest
  const hasItsOwn = manifest !== undefined && findLocalTool(test.folder, COMPILER_PACKAGE)?.manifest !== manifest
  if (!compiler || hasItsOwn) return {}
  if (isWindows) return { GhulCompiler: compiler.command.map((word) => `"${word}"`).join(' ') }
  // The settings go through `env`, so that they reach the compiler and not MSBuild.
  const settings = Object.entries(compiler.env).map(([name, value]) => `${name}=${value}`)
  return { GhulCompiler: shellCommand([...(settings.length > 0 ? ['env', ...settings] : []), ...compiler.command]) }
}

function usualBinaries(test: Test): string[] {
  const folder = path.join('bin', 'Debug')
  return listFolder(fileIn(test, folder))
    .map((framework) => path.join(folder, framework, 'binary.dll'))
    .filter((binary) => isFile(fileIn(test, binary)))
}

async function askForBinary(attempt: Attempt): Promise<string | undefined> {
  const { stdout } = await dotnetBuild(attempt, ['--no-restore', '-getProperty:TargetPath'])
  const binary = stdout.toString().trim()
  return isFile(binary) ? binary : undefined
}

function sharesProjects(test: Test): boolean {
  return projectSays(test, /<ProjectReference\s[^>]*Include="(?:\.\.|\$\()/)
}
