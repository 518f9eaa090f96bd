import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { isFolder } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import type { ToolInfo } from '../model/report.js'
import type { PathAlias } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { chooseCompiler, type CompilerSource, warnOfProjectCompilers } from './compiler/choice.js'
import { prepareCompiler } from './compiler/commands.js'
import { runsOnDotnet } from './compiler/compiler.js'
import { installCompiler, type InstalledCompiler } from './compiler/install.js'
import { findReferences } from './compiler/references.js'
import { findGhulCli, findIldasm, restoreProjectTools } from './dotnet-tools.js'
import { libraryAliases, libraryArguments } from './libraries.js'
import { findDotnetLauncher, findLinker, findWasmHost } from './programs.js'
import { withDotnet } from './sdk/dotnet.js'
import { packagesFolder } from './sdk/packages.js'
import { type SetUp, type SetUpContext, TOOL_ROWS, toolCache } from './set-up-context.js'
import type { Requirements, Toolchain, Tools } from './toolchain.js'

interface CaseToSetUp {
  test: Case
  needs: Requirements
  /** Missing when ghul-cli brings the compiler. */
  source?: CompilerSource
  targetTools: TargetTools
}

type TargetTools = Pick<Tools, 'libraries' | 'env' | 'host'>

/** Finds or fetches what these cases need, and nothing else. */
export async function setUpToolchain(
  context: SetUpContext,
  configuration: Configuration,
  requirements: Map<Case, Requirements>
): Promise<Toolchain> {
  const rows = new Map<string, ToolInfo>()
  const setUp: SetUp = {
    ...context,
    configuration,
    record: (name, value, reason) => rows.set(`${name} ${value} ${reason}`, { name, value, reason })
  }

  // The targets' tools come first, so that a missing one is reported before an SDK or a compiler is downloaded.
  const cases: CaseToSetUp[] = []
  for (const [test, needs] of requirements) {
    const source = needs.compiler && chooseCompiler(setUp, test, needs)
    cases.push({ test, needs, source, targetTools: await findTargetTools(setUp, test, needs) })
  }

  const tools = new Map<Case, Tools>()
  for (const sharingCompiler of groupBy(cases, ({ source }) => JSON.stringify([source])).values()) {
    for (const [test, found] of await setUpWithCompiler(setUp, sharingCompiler)) tools.set(test, found)
  }
  return { tools, choices: TOOL_ROWS.flatMap((name) => [...rows.values()].filter((row) => row.name === name)) }
}

/** The tools that depend on a case's target, and not on its compiler or on .NET. */
async function findTargetTools(setUp: SetUp, test: Case, needs: Requirements): Promise<TargetTools> {
  const libraries = needs.libraries
    ? libraryArguments(setUp, test.target, needs.libraries)
    : { common: [], packaged: [] }
  const env = needs.linker && needs.compiler ? await findLinker(setUp) : {}
  if (needs.host === 'wasm') return { libraries, env, host: await findWasmHost(setUp) }
  const command = needs.host === 'dotnet' ? await findDotnetLauncher(setUp, test.rules.missingLauncher) : []
  return { libraries, env, host: { command } }
}

/** Sets up one compiler, its .NET, and the remaining tools of the cases that use it. */
async function setUpWithCompiler(setUp: SetUp, cases: CaseToSetUp[]): Promise<Map<Case, Tools>> {
  const tests = cases.map(({ test }) => test)
  const needs = cases.map((each) => each.needs)
  const installed = await installCompiler(setUp, cases[0]?.source, needs)
  warnOfProjectCompilers(setUp, tests)

  // These run in parallel. If one fails, the others are still awaited, so that no process is left running.
  const steps = [
    completeTools(setUp, installed, cases),
    prepareCompiler(setUp, installed, tests),
    restoreProjectTools(setUp, installed.dotnet?.sdk, needs)
  ] as const
  await Promise.allSettled(steps)
  const [tools, compiler] = await Promise.all(steps)

  const aliases = [...libraryAliases(setUp.configuration), ...toolAliases(installed, compiler?.tuned?.command.at(-1))]
  return new Map([...tools].map(([test, others]) => [test, { ...others, compiler, aliases }]))
}

/** Adds the tools that depend on .NET to each case's target tools. */
async function completeTools(
  setUp: SetUp,
  { compiler, dotnet, env }: InstalledCompiler,
  cases: CaseToSetUp[]
): Promise<Map<Case, Omit<Tools, 'aliases'>>> {
  const completed = new Map<Case, Omit<Tools, 'aliases'>>()
  for (const { test, needs, targetTools } of cases) {
    const tools: Omit<Tools, 'aliases'> = {
      ...targetTools,
      env: needs.linker ? { ...env, ...targetTools.env } : env,
      references: [],
      ghulCli: needs.ghulCli ? await findGhulCli(setUp, needs.ghulCli, dotnet?.sdk) : []
    }
    completed.set(test, tools)
    if (!dotnet) continue

    tools.dotnet = dotnet.sdk.command
    tools.host = { ...tools.host, command: withDotnet(tools.host.command, needs.msbuild ? dotnet.sdk : dotnet.host) }
    // A compiler that runs on .NET gets references for every target. Any other gets them only for a dotnet build.
    if (needs.references && (needs.dotnet ?? runsOnDotnet(compiler))) {
      Object.assign(tools, await findReferences(setUp, dotnet, compiler, needs.references, needs.runtimePackage))
    }
    if (needs.ildasm !== undefined) tools.ildasm = await findIldasm(setUp, dotnet.sdk, needs.ildasm)
    if (needs.msbuild) setUp.record('Runtime', "each project's own", 'MSBuild resolves it')
  }
  return completed
}

/** Fixed names for the folders of tools, so that snapshots are the same on every machine. */
function toolAliases({ compiler, dotnet }: InstalledCompiler, tunedDll: string | undefined): PathAlias[] {
  const caches: PathAlias[] = [
    [toolCache(), '<tool-cache>/'],
    [packagesFolder(), '<packages>/'],
    ...unique(dotnet ? [dotnet.sdk.root, dotnet.host.root] : []).map((root): PathAlias => [root, '<dotnet>/'])
  ]
  const temp = variable('RUNNER_TEMP')
  const aliases: PathAlias[] = temp === undefined ? [...caches] : [...caches, [path.resolve(temp), '<runner-temp>/']]
  if (compiler?.folder !== undefined) {
    // A fetched compiler's folder holds its version or hash, which must not reach a snapshot.
    const { folder } = compiler
    const isFetched = caches.some(([cache]) => isWithin(cache, folder))
    if (isFetched) aliases.push([folder, '<compiler>/'])
    // The precompiled copy gets the original's name, so that precompiling changes no snapshot.
    if (tunedDll !== undefined && tunedDll !== compiler.dll)
      aliases.push([path.dirname(tunedDll), isFetched ? '<compiler>/' : folder + path.sep])
  }
  return aliases.flatMap(([folder, name]) =>
    isFolder(folder) ? unique([folder, realPath(folder)]).map((each): PathAlias => [each, name]) : []
  )
}
