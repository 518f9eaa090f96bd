import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { isWithin } from '../common/paths.js'
import type { ToolInfo } from '../model/report.js'
import type { PathAlias } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { chooseCompiler, type CompilerSource, namesCompiler, warnOfProjectCompilers } from './compiler/choice.js'
import { prepareCompiler } from './compiler/commands.js'
import { runsOnDotnet } from './compiler/compiler.js'
import { installCompiler, type InstalledCompiler } from './compiler/install.js'
import { findReferences } from './compiler/references.js'
import { aliasesOf, findLibraries, libraryAliases } from './libraries.js'
import {
  compilerForGhulCli,
  findDotnetLauncher,
  findGhulCli,
  findIldasm,
  findLinker,
  findWasmHost,
  namedIldasm,
  restoreProjectTools
} from './programs.js'
import { LINKER, readPins } from './releases/pins.js'
import { withDotnet } from './sdk/dotnet.js'
import { packagesFolder } from './sdk/packages.js'
import { type SetUp, type SetUpContext, TOOL_ROWS, toolCache } from './set-up-context.js'
import type { Requirements, Toolchain, Tools } from './toolchain.js'

interface CaseToSetUp {
  test: Case
  needs: Requirements
  /** Missing when ghul-cli brings the compiler. */
  source?: CompilerSource
  /** Filled in as set-up goes on. */
  tools: Tools
}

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
    record: (name, value, reason, identity) => rows.set(`${name} ${value} ${reason}`, { name, value, reason, identity })
  }

  // A mistyped pin or ildasm is an error in every run, and not only in one that needs it.
  readPins(context.settings)
  namedIldasm(setUp)

  // The targets' tools come first, so that a missing one is reported before an SDK or a compiler is downloaded.
  const cases: CaseToSetUp[] = []
  for (const [test, needs] of requirements) {
    const source = (needs.compiler ?? namesCompiler(setUp)) ? chooseCompiler(setUp, test, needs) : undefined
    cases.push({ test, needs, source, tools: await findTargetTools(setUp, test, needs) })
  }
  for (const group of groupBy(cases, ({ source }) => JSON.stringify([source])).values()) await addCompiler(setUp, group)

  const choices = TOOL_ROWS.flatMap((name) => [...rows.values()].filter((row) => row.name === name))
  return { tools: new Map(cases.map(({ test, tools }) => [test, tools])), choices }
}

/** The tools that depend on a case's target, and not on its compiler or on .NET. */
async function findTargetTools(setUp: SetUp, test: Case, needs: Requirements): Promise<Tools> {
  const { libraries, aliases } = await findLibraries(setUp, test.target, needs.libraries)
  const tools: Tools = { libraries, env: {}, host: { command: [] }, references: [], aliases, ghulCli: [] }
  // ghul-cli fetches the highest release itself.
  if (needs.linker && (needs.compiler ?? readPins(setUp.settings).has(LINKER))) {
    const linker = await findLinker(setUp)
    Object.assign(tools, { env: linker.env, aliases: [...aliases, ...linker.aliases] })
  }
  if (needs.host === 'wasm') tools.host = await findWasmHost(setUp)
  if (needs.host === 'dotnet') tools.host.command = await findDotnetLauncher(setUp, test.rules.missingLauncher)
  return tools
}

/** Sets up the compiler that these cases share, its .NET, and their remaining tools. */
async function addCompiler(setUp: SetUp, cases: CaseToSetUp[]): Promise<void> {
  const tests = cases.map(({ test }) => test)
  const needs = cases.map((each) => each.needs)
  const installed = await installCompiler(setUp, cases[0]?.source, needs)
  warnOfProjectCompilers(setUp, tests)

  // These run in parallel. If one fails, the others are still awaited, so that no process is left running.
  const steps = [
    addDotnetTools(setUp, installed, cases),
    prepareCompiler(setUp, installed, tests),
    restoreProjectTools(setUp, installed.dotnet?.sdk, needs)
  ] as const
  await Promise.allSettled(steps)
  const [, compiler] = await Promise.all(steps)

  const aliases = [...libraryAliases(setUp.configuration), ...toolAliases(installed, compiler?.tuned?.command.at(-1))]
  for (const { needs, tools } of cases) {
    tools.compiler = compiler && needs.ghulCli ? compilerForGhulCli(compiler) : compiler
    tools.aliases = [...tools.aliases, ...aliases]
  }
}

async function addDotnetTools(setUp: SetUp, installed: InstalledCompiler, cases: CaseToSetUp[]): Promise<void> {
  const { compiler, dotnet, env } = installed
  for (const { needs, tools } of cases) {
    tools.env = needs.linker ? { ...env, ...tools.env } : env
    if (needs.ghulCli) tools.ghulCli = await findGhulCli(setUp, needs.ghulCli, dotnet?.sdk)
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
}

/** Fixed names for the folders of tools, so that snapshots are the same on every machine. */
function toolAliases({ compiler, dotnet }: InstalledCompiler, tunedDll: string | undefined): PathAlias[] {
  const aliases = [...aliasesOf(toolCache(), '<tool-cache>/'), ...aliasesOf(packagesFolder(), '<packages>/')]
  for (const root of unique(dotnet ? [dotnet.sdk.root, dotnet.host.root] : []))
    aliases.push(...aliasesOf(root, '<dotnet>/'))
  const { folder, dll } = compiler ?? {}
  const isFetched = folder !== undefined && aliases.some(([cache]) => isWithin(cache, folder))
  aliases.push(...aliasesOf(variable('RUNNER_TEMP'), '<runner-temp>/'))
  // A fetched compiler's folder holds its version or hash, which must not reach a snapshot.
  if (isFetched) aliases.push(...aliasesOf(folder, '<compiler>/'))
  // The precompiled copy gets the original's name, so that precompiling changes no snapshot.
  if (folder !== undefined && tunedDll !== undefined && tunedDll !== dll)
    aliases.push(...aliasesOf(path.dirname(tunedDll), isFetched ? '<compiler>/' : folder + path.sep))
  return aliases
}
