import path from 'node:path'
import pLimit from 'p-limit'
import { type Attempt, StepAborted } from '../attempt/attempt.js'
import { NO_COMPILER_ERROR, projectCrash } from '../attempt/crash.js'
import { isWindows } from '../common/child-process.js'
import { unique } from '../common/collections.js'
import type { Environment } from '../common/environment.js'
import { isFile, listFolder, remove } from '../common/files.js'
import { withFolderLocked } from '../common/lock.js'
import { findCheckout } from '../common/paths.js'
import type { ProcessResult } from '../common/process.js'
import { toUtf8 } from '../common/read-file.js'
import { shellCommand, splitLines, truncate } from '../common/text.js'
import { parseDiagnostic, withoutRecap } from '../snapshot/diagnostics.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, savedExpectation, workFile } from '../suite/case.js'
import { projectMatches } from '../suite/folder.js'
import type { Project } from '../suite/project-file.js'
import { findLocalTool } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE } from '../toolchain/compiler/choice.js'
import type { Build, Builder } from './builders.js'
import { BUILD_LOG, type BuildCommand, wordsOf } from './command.js'

/** Flags that test.json's keys add for the compiler. MSBuild does not take them. */
const COMPILER_ONLY = ['--library', '--type-check']

const oneAtATime = pLimit(1)

/** Projects that share a library would race on its output, within a run and between runs. */
function withSharedProjects<T>({ testCase, signal }: Attempt, build: () => Promise<T>): Promise<T> {
  if (!projectMatches(testCase, /<ProjectReference\s[^>]*Include="(?:\.\.|\$\()/)) return build()
  const checkout = findCheckout(testCase.folder) ?? path.dirname(testCase.folder)
  return oneAtATime(() => withFolderLocked(checkout, { signal }, build))
}

/** Runs `dotnet build` on the test's project. */
export const msbuildBuilder: Builder = {
  needs: { compiler: 'optional', dotnet: true, msbuild: true },
  command: dotnetBuildCommand,
  build: buildProject
}

async function buildProject(attempt: Attempt, command: BuildCommand): Promise<Build> {
  const { testCase } = attempt
  const dotnetBuild = async (...args: string[]): Promise<ProcessResult> => {
    const result = await attempt.run([...wordsOf(command), ...args], { env: command.env })
    // A response file or a flag can turn MSBuild's colours on, whatever its environment says.
    return { ...result, stdout: Buffer.from(result.stdout.toString('latin1').replace(COLOUR, ''), 'latin1') }
  }
  for (const stale of usualBinaries(testCase)) remove(workFile(testCase, stale))
  const result = await withSharedProjects(attempt, () => dotnetBuild())
  const log = spelledAsExpected(testCase, result.stdout)
  attempt.files.set(BUILD_LOG, log)
  const crash = projectCrash(result.termination, result.stdout)
  if (crash === NO_COMPILER_ERROR) abortOnProjectErrors(attempt, result.stdout)
  if (attempt.exitStatus('build', result, crash) !== 0) return { log }

  const [usual] = usualBinaries(testCase)
  if (usual !== undefined) return { log, binary: usual }
  const binary = (await dotnetBuild('--no-restore', '-getProperty:TargetPath')).stdout.toString().trim()
  if (isFile(binary)) return { log, binary }
  attempt.abortWithCrash('build', 'succeeded, but left no binary that MSBuild can name', result)
}

function dotnetBuildCommand(attempt: Attempt): BuildCommand {
  const flags = attempt.testCase.flags.filter((flag) => !COMPILER_ONLY.includes(flag))
  const variable = compilerVariable(attempt)
  if (attempt.tools.compiler?.overrulesProjects && variable.GhulCompiler !== undefined) {
    const escape = (character: string): string => `%${character.charCodeAt(0).toString(16)}`
    flags.push(`-p:GhulCompiler=${variable.GhulCompiler.replace(/[%;,"$@']/g, escape)}`)
  }
  // A build's child processes are killed when it ends, so no other build may share its MSBuild nodes or C# server.
  return {
    start: attempt.tools.dotnet ?? ['dotnet'],
    options: ['build', '-nodeReuse:false', ...flags],
    sources: [],
    output: null,
    env: { MSBUILDTERMINALLOGGER: 'off', DOTNET_CLI_UI_LANGUAGE: 'en', UseSharedCompilation: 'false', ...variable }
  }
}

/** Names the run's compiler to MSBuild, unless the project has a tool manifest of its own. */
function compilerVariable({ testCase, compiler, tools }: Attempt): Environment {
  const manifest = tools.compiler?.manifest
  const hasItsOwn = manifest !== undefined && findLocalTool(testCase.folder, COMPILER_PACKAGE)?.manifest !== manifest
  if (!compiler || hasItsOwn) return {}
  if (isWindows) return { GhulCompiler: compiler.command.map((word) => `"${word}"`).join(' ') }
  // The settings go through `env`, so that they reach the compiler and not MSBuild.
  const settings = Object.entries(compiler.env).map(([name, value]) => `${name}=${value}`)
  return { GhulCompiler: shellCommand([...(settings.length > 0 ? ['env', ...settings] : []), ...compiler.command]) }
}

function usualBinaries(testCase: Case): string[] {
  const folder = path.join('bin', 'Debug')
  return listFolder(workFile(testCase, folder))
    .map((framework) => path.join(folder, framework, 'binary.dll'))
    .filter((binary) => isFile(workFile(testCase, binary)))
}

const DIAGNOSTIC = /^.*\(\d+,\d+(?:,\d+,\d+)?\): (?:error|warning|info|message)(?: [a-z0-9-]+)?: .*$/gm
const WITHOUT_SLUG = /(?<=\(\d+,\d+(?:,\d+,\d+)?\): (?:error|warning))( ?):/g
// eslint-disable-next-line no-control-regex -- A colour code starts with ESC.
const COLOUR = /\x1b\[[\d;]*m/g

/** MSBuild ends each diagnostic with its project, so a direct build does too. */
export function asFromMsbuild(testCase: Case, project: Project, log: Buffer): Buffer {
  const suffix = Buffer.from(` [${workFile(testCase, project.file)}]`).toString('latin1')
  const text = log.toString('latin1').replace(DIAGNOSTIC, (line) => line + suffix)
  return spelledAsExpected(testCase, Buffer.from(text, 'latin1'))
}

/**
 * Where a diagnostic has no slug, MSBuild writes `error :` and the compiler `error:`. Following the test's
 * expectations in that lets a project pass whichever way it is built.
 */
function spelledAsExpected(testCase: Case, log: Buffer): Buffer {
  const saved = [SNAPSHOTS.errors, SNAPSHOTS.warnings].flatMap(
    (kind) => savedExpectation(testCase, kind.expected) ?? []
  )
  const [space] = saved.flatMap((text) => [...toUtf8(text).toString().matchAll(WITHOUT_SLUG)]).map((match) => match[1])
  return space === undefined ? log : Buffer.from(log.toString('latin1').replace(WITHOUT_SLUG, `${space}:`), 'latin1')
}

const MAX_ERRORS = 10
const LONGEST_LINE = 10_000
/** MSB3073 is left out: it says only that a command failed, and a compiler that fails without an error has crashed. */
const ERROR =
  /^\s*(?<origin>\S.*?) ?: error (?<words>(?!MSB3073)[A-Z]+\d+: .*?)(?: \[(?<project>[^[\]]*proj)(?:::[^[\]]*)?\])?$/

/** Records a failure for each error of MSBuild, NuGet or another language's compiler. Any such error ends the build. */
function abortOnProjectErrors(attempt: Attempt, log: Buffer): void {
  const { locate, redactor } = attempt
  const lines = unique(splitLines(withoutRecap(log).toString()))
  const errors = lines.filter((line) => line.length <= LONGEST_LINE && ERROR.test(line))
  for (const line of errors.slice(0, MAX_ERRORS)) {
    const { origin = '', words = '', project = '' } = ERROR.exec(line)?.groups ?? {}
    const { span } = parseDiagnostic(line)
    // An error in one of the SDK's own files is annotated on the project that it was building.
    const location = (span && locate.ofSpan(span)) ?? locate.inFile(origin) ?? locate.inFile(project) ?? locate.top
    const cause = truncate(redactor.hide(attempt.withRelativePaths(Buffer.from(words))).toString(), 500)
    attempt.fail({ kind: 'build-failed', location, cause, output: '' }, cause)
  }
  if (errors.length > 0) throw new StepAborted()
}
