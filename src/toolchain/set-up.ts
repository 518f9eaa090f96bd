import { groupBy } from '../common/collections.js'
import type { Case } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { compilerChooser } from './compiler/choice.js'
import { onHost, runsOnDotnet } from './platform.js'
import type { SetUpContext } from './set-up-context.js'
import { type CompilerStock, type Stock, stockOf } from './stock.js'
import type { Requirements, Supplied, Toolchain, Tools } from './toolchain.js'

/** Gets everything that these cases need, each thing once, and no more. */
export async function setUpToolchain(
  context: SetUpContext,
  configuration: Configuration,
  needs: Map<Case, Requirements>
): Promise<Toolchain> {
  const stock = stockOf(context, configuration)
  const choose = compilerChooser(context.settings, configuration)
  const asking = [...needs].map(([test, own]) => ({ test, needs: own, choice: own.compiler && choose(test, own) }))
  const supplied = await allOrFirstFault(
    [...groupBy(asking, ({ choice }) => JSON.stringify([choice])).values()].flatMap((alike) => {
      const demand = {
        choice: alike[0].choice,
        isOffered: alike.every((each) => each.needs.compiler === 'offered'),
        needsDotnet: alike.some((each) => each.needs.dotnet)
      }
      const shared = {
        ...stock,
        ...stock.withCompiler(
          demand,
          alike.map(({ test }) => test)
        )
      }
      return alike.map(async (each) => [each.test, await toolsFor(each.test, each.needs, shared)] as const)
    })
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

async function toolsFor(test: Case, needs: Requirements, stock: Stock & CompilerStock): Promise<Supplied<Tools>> {
  // What the user has to supply is looked for first, before anything is downloaded.
  const libraries = needs.libraries && stock.libraries(test.target, needs.libraries)
  const linker = needs.linker && needs.compiler && (await stock.linker())
  const wasmHost = needs.host === 'wasm' ? await stock.wasmHost() : undefined
  const launcher = needs.host === 'dotnet' ? await stock.dotnetLauncher(test.rules.missingLauncher) : []

  const platform = await stock.platform()
  const { dotnet } = platform.value
  // Only .NET's compiler reads references, though it is handed them for every target.
  const usesReferences = needs.dotnet ?? runsOnDotnet(platform.value.compiler)
  const references =
    needs.references && usesReferences ? await stock.references(needs.references, needs.runtimePackage) : undefined
  const [compiler, ildasm, ghulCli] = await allOrFirstFault([
    stock.compiler(),
    dotnet && needs.ildasm !== undefined ? stock.ildasm(dotnet.sdk, needs.ildasm) : undefined,
    needs.ghulCli && stock.ghulCli(needs.ghulCli, dotnet),
    dotnet && needs.msbuild && stock.projectTools(dotnet.sdk)
  ])
  const env = await stock.environment()
  return {
    value: {
      env: linker ? { ...env, ...linker.value } : env,
      dotnet: dotnet?.sdk.command,
      compiler: compiler.value,
      ...(references?.value ?? { references: [] }),
      libraries: libraries?.value ?? { common: [], packaged: [] },
      aliases: [...stock.aliases(), ...compiler.aliases],
      ildasm: ildasm?.value,
      ghulCli: ghulCli?.value ?? [],
      host: wasmHost?.value ?? {
        command: dotnet ? onHost(launcher, needs.msbuild ? dotnet.sdk : dotnet.host) : launcher
      }
    },
    choices: [
      ...platform.choices,
      ...(needs.msbuild ? [{ name: 'Runtime', value: "each project's own", reason: 'MSBuild resolves it' }] : []),
      ...[references, compiler, ghulCli, libraries, linker, wasmHost].flatMap((part) => part?.choices ?? []),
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
