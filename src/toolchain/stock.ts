import { memoise } from '../common/collections.js'
import { type Environment, plainOutputEnvironment } from '../common/environment.js'
import type { ToolInfo } from '../model/report.js'
import type { Target } from '../model/target.js'
import type { Alias } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { PROJECT_FRAMEWORK } from '../suite/recipes/project-file.js'
import type { Rules } from '../suite/rules.js'
import { toolAliases } from './aliases.js'
import { launchesOf } from './compiler/launches.js'
import { shownPath } from './compiler/obtain.js'
import { chooseReferences, referenceArguments, type ReferenceChoice } from './compiler/references.js'
import { findRuntimeLibrary, projectRuntime } from './compiler/runtime-library.js'
import { findIldasm } from './ildasm.js'
import { libraryAliases, libraryArguments } from './libraries.js'
import { findNode } from './node.js'
import { type Demand, type DotnetPlatform, type Platform, setUpPlatform } from './platform.js'
import { findDotnetLauncher, findGhulCli, findLinker, findWasmHost } from './programs.js'
import { restoreProjectTools, settleProjectCompilers } from './project-tools.js'
import { dotnetEnvironment, type Sdk } from './sdk/dotnet.js'
import type { SetUpContext } from './set-up-context.js'
import type { CompilerTool, Requirements, Supplied, Tools } from './toolchain.js'

/** The parts of the toolchain that go with one compiler. Each is fetched when first asked for, and once. */
export interface CompilerStock {
  platform: () => Promise<Supplied<Platform>>
  environment: () => Promise<Environment>
  compiler: () => Promise<Supplied<CompilerTool | undefined> & Pick<Tools, 'aliases'>>
  references: (
    usual: ReferenceChoice,
    runtimePackage: string | undefined
  ) => Promise<Supplied<Pick<Tools, 'references' | 'runtimeDll'>>>
}

/** The parts that every compiler shares. */
export interface Stock {
  /** `cases` are all that will use this compiler. */
  withCompiler: (demand: Demand, cases: Case[]) => CompilerStock
  aliases: () => Alias[]
  libraries: (target: Target, wanted: NonNullable<Requirements['libraries']>) => Supplied<Tools['libraries']>
  linker: () => Promise<Supplied<Environment>>
  wasmHost: () => Promise<Supplied<Tools['host']>>
  dotnetLauncher: (whenMissing: Rules['missingLauncher']) => Promise<string[]>
  ildasm: (sdk: Sdk, version: string) => Promise<ToolInfo | undefined>
  projectTools: (sdk: Sdk) => Promise<void>
  ghulCli: (command: string[], dotnet: DotnetPlatform | undefined) => Promise<Supplied<string[]>> | undefined
}

export function stockOf(context: SetUpContext, configuration: Configuration): Stock {
  const node = memoise(() => findNode(context))
  return {
    withCompiler: (demand, cases) => compilerStock({ context, configuration, node }, demand, cases),
    aliases: memoise(() => libraryAliases(configuration)),
    libraries: memoise((target, wanted) => libraryArguments(configuration, target, wanted)),
    linker: memoise(() => findLinker(context)),
    wasmHost: memoise(async () => {
      if (configuration.wasm_host !== undefined) return findWasmHost(context, configuration, configuration.wasm_host)
      const { value, choices } = await node()
      return { value: { command: [value] }, choices }
    }),
    dotnetLauncher: memoise((whenMissing) => findDotnetLauncher(context, whenMissing)),
    ildasm: memoise((sdk, version) => findIldasm(context, sdk, configuration, version)),
    projectTools: memoise((sdk) => restoreProjectTools(context, sdk)),
    ghulCli: memoise((command, dotnet) => findGhulCli(context, command, configuration, dotnet))
  }
}

interface Shared {
  context: SetUpContext
  configuration: Configuration
  node: () => Promise<Supplied<string>>
}

function compilerStock({ context, configuration, node }: Shared, demand: Demand, cases: Case[]): CompilerStock {
  const platform = memoise(() => setUpPlatform(context, demand))
  const environment = memoise(async () => {
    const { dotnet } = (await platform()).value
    return dotnet ? dotnetEnvironment(dotnet.sdk, dotnet.host) : plainOutputEnvironment()
  })
  return {
    platform,
    environment,
    compiler: memoise(async () => {
      const { compiler, dotnet } = (await platform()).value
      const overrulesProjects = settleProjectCompilers(context, configuration, cases)
      if (!compiler) return { value: undefined, choices: [], aliases: toolAliases({ dotnet }, undefined) }
      const interpreter = compiler.script === undefined ? undefined : await node()
      const command = [...(interpreter ? [interpreter.value] : []), ...compiler.command]
      const { value, choices } = await launchesOf(
        context,
        configuration,
        { compiler: { ...compiler, command }, dotnet, env: await environment() },
        cases
      )
      const manifest = demand.choice?.from === 'package' ? demand.choice.tool?.manifest : undefined
      return {
        value: { ...value, manifest, overrulesProjects },
        choices: [...(interpreter?.choices ?? []), ...choices],
        aliases: toolAliases({ compiler, dotnet }, value.tuned?.command.at(-1))
      }
    }),
    references: memoise(async (usual, runtimePackage) =>
      referencesFor(context, configuration, (await platform()).value, { usual, runtimePackage })
    )
  }
}

async function referencesFor(
  context: SetUpContext,
  configuration: Configuration,
  { compiler, dotnet }: Platform,
  { usual, runtimePackage }: { usual: ReferenceChoice; runtimePackage: string | undefined }
): ReturnType<CompilerStock['references']> {
  if (!dotnet) return { value: { references: [] }, choices: [] }
  const { settings } = context
  const { file, reason } =
    runtimePackage === undefined
      ? await findRuntimeLibrary(context, dotnet.sdk, compiler, configuration)
      : await projectRuntime(context, dotnet.sdk, runtimePackage)
  const references = chooseReferences(settings, configuration, usual)
  const framework = runtimePackage === undefined ? dotnet.hostVersion : PROJECT_FRAMEWORK
  return {
    value: { references: referenceArguments(references.mode, dotnet.host, framework, file), runtimeDll: file },
    choices: [
      { name: 'Runtime', value: file ? shownPath(settings.root, file) : 'none', reason },
      { name: 'References', value: references.mode, reason: references.reason }
    ]
  }
}
