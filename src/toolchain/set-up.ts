import { groupBy, memoise } from '../common/collections.js'
import type { Environment } from '../common/process.js'
import type { ToolChoice } from '../model/report.js'
import type { Case } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import type { Rules } from '../suite/rules.js'
import { chooseCompiler } from './compiler/choice.js'
import { launchesOf } from './compiler/launches.js'
import { shownPath } from './compiler/obtain.js'
import { chooseReferences, referenceArguments } from './compiler/references.js'
import { findRuntimeLibrary } from './compiler/runtime-library.js'
import { findIldasm } from './ildasm.js'
import { type DotnetPlatform, onHost, type Platform, setUpPlatform } from './platform.js'
import { restoreProjectTools, settleProjectCompilers } from './project-tools.js'
import { dotnetEnvironment } from './sdk/dotnet.js'
import type { SetUpContext } from './set-up-context.js'
import type { CompilerTool, Needs, Supplied, Toolchain, Tools } from './toolchain.js'

/** Gets everything that these cases need, each thing once, and no more. */
export async function setUpToolchain(
  context: SetUpContext,
  configuration: Configuration | undefined,
  needs: Map<Case, Needs>
): Promise<Toolchain> {
  const stock = stockOf(context, configuration, needs)
  const supplied = await allOrFirstFault(
    [...needs].map(async ([test, own]) => [test, await toolsFor(own, stock)] as const)
  )
  const choices = groupBy(
    supplied.flatMap(([, tools]) => tools.choices),
    (choice) => `${choice.name} ${choice.value} ${choice.reason}`
  )
  return {
    tools: new Map(supplied.map(([test, tools]) => [test, tools.value])),
    choices: [...choices.values()].map(([choice]) => choice)
  }
}

async function toolsFor(needs: Needs, stock: Stock): Promise<Supplied<Tools>> {
  const platform = await stock.platform()
  const { sdk, host } = platform.value.dotnet
  const references = needs.references && (await stock.references(needs.references))
  const [compiler, ildasm] = await allOrFirstFault([
    stock.compiler(),
    needs.ildasm && stock.ildasm(needs.ildasm),
    needs.msbuild && stock.projectTools()
  ])
  return {
    value: {
      env: await stock.environment(),
      dotnet: sdk.executable,
      compiler: compiler.value,
      runtimeDll: references?.value.runtimeDll,
      references: references?.value.arguments ?? [],
      ildasm: ildasm?.value,
      host: needs.host ? onHost(stock.target, needs.msbuild ? sdk : host) : []
    },
    choices: [
      ...platform.choices,
      ...(needs.msbuild ? [{ name: 'Runtime', value: "each project's own", reason: 'MSBuild resolves it' }] : []),
      ...(references?.choices ?? []),
      ...compiler.choices,
      ...(ildasm ? [ildasm] : [])
    ]
  }
}

/** A step that fails waits for the others, so that no tool is left running. */
async function allOrFirstFault<const T extends readonly unknown[]>(
  steps: T
): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
  await Promise.allSettled(steps)
  return Promise.all(steps)
}

interface Stock {
  target: string[]
  platform(): Promise<Supplied<Platform>>
  environment(): Promise<Environment>
  compiler(): Promise<Supplied<CompilerTool | undefined>>
  references(usual: Rules['references']): Promise<Supplied<{ arguments: string[]; runtimeDll?: string }>>
  ildasm(wanted: Rules['ildasm']): Promise<ToolChoice | undefined>
  projectTools(): Promise<void>
}

function stockOf(context: SetUpContext, configuration: Configuration | undefined, needs: Map<Case, Needs>): Stock {
  const { settings } = context
  const choice = chooseCompiler(settings, configuration)
  const isOffered = [...needs.values()].some((each) => each.compiler === 'offered')
  const platform = memoise(() => setUpPlatform(context, choice, isOffered))
  const dotnet = async (): Promise<DotnetPlatform> => (await platform()).value.dotnet
  return {
    target: settings.target,
    platform,
    environment: memoise(async () => dotnetEnvironment((await dotnet()).sdk, (await dotnet()).host)),
    compiler: memoise(async () => {
      const { compiler } = (await platform()).value
      const overrulesProjects = settleProjectCompilers(context, configuration, [...needs.keys()])
      if (!compiler) return { value: undefined, choices: [] }
      const { value, choices } = await launchesOf(context, compiler, await dotnet(), needs.size)
      const manifest = choice.from === 'package' ? choice.tool?.manifest : undefined
      return { value: { ...value, manifest, overrulesProjects }, choices }
    }),
    references: memoise(async (usual) => {
      const { sdk, host, hostVersion } = await dotnet()
      const { file, reason } = await findRuntimeLibrary(context, sdk, (await platform()).value.compiler, configuration)
      const references = chooseReferences(settings, configuration, usual)
      return {
        value: { arguments: referenceArguments(references.mode, host, hostVersion, file), runtimeDll: file },
        choices: [
          { name: 'Runtime', value: file ? shownPath(settings.root, file) : 'none', reason },
          { name: 'References', value: references.mode, reason: references.reason }
        ]
      }
    }),
    ildasm: memoise(async (wanted) => findIldasm(context, (await dotnet()).sdk, configuration, wanted)),
    projectTools: memoise(async () => restoreProjectTools(context, (await dotnet()).sdk))
  }
}
