import { unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import type { ToolChoice } from '../model/report.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import type { Configuration } from '../suite/configuration.js'
import { expects, type Test, writesBinary } from '../suite/test.js'
import type { Compiler } from './compiler/compiler.js'
import { chooseCompiler, type CompilerChoice } from './compiler/choice.js'
import { type Dotnet, dotnetEnvironment, ensureRuntime, ensureSdk, runtimeFor, type Sdk } from './sdk/dotnet.js'
import { findIldasm } from './ildasm.js'
import { localCompiler, packagedCompiler, shownPath } from './compiler/obtain.js'
import { precompile } from './compiler/precompile.js'
import { restoreProjectTools, settleProjectCompilers } from './project-tools.js'
import { chooseReferences, referenceArguments } from './compiler/references.js'
import { findRuntimeLibrary } from './compiler/runtime-library.js'
import type { Toolchain } from './toolchain.js'
import { compilerTuning } from './compiler/tuning.js'
import type { SetUpContext } from './set-up-context.js'

/** What the later steps of set-up build on. Each adds its part to `toolchain`. */
interface SetUpState {
  context: SetUpContext
  configuration: Configuration | undefined
  tests: Test[]
  sdk: Sdk
  /** The installation that runs the compiler and the programs, and the version of its runtime. */
  host: Dotnet
  hostVersion: string
  toolchain: Toolchain
}

/** Gets everything that these tests need, and no more. */
export async function setUpToolchain(
  context: SetUpContext,
  configuration: Configuration | undefined,
  tests: Test[]
): Promise<Toolchain> {
  const { settings } = context
  const usesProjects = tests.some((test) => test.build === 'msbuild')
  const choice = chooseCompiler(settings, configuration)
  const local = await localCompiler(choice, settings.root)
  const sdk = await ensureSdk(context, local?.runtime)
  const compiler = local ?? (await downloadedCompiler(context, sdk, choice, usesProjects))
  const host = await ensureRuntime(context, sdk, compiler?.runtime)
  const hostVersion = runtimeFor(host, compiler?.runtime)
  const toolchain: Toolchain = {
    dotnet: sdk.executable,
    env: dotnetEnvironment(sdk, host),
    compilerManifest: choice.from === 'package' ? choice.tool?.manifest : undefined,
    overrulesProjects: settleProjectCompilers(context, configuration, tests),
    target: onHost(settings.target, usesProjects ? sdk : host),
    references: {},
    ildasm: {},
    choices: [
      describeCompiler(choice, compiler, usesProjects),
      { name: '.NET SDK', value: sdk.version, reason: sdk.reason },
      ...(host === sdk
        ? []
        : [{ name: '.NET runtime', value: hostVersion, reason: `needed by the compiler; ${host.origin}` }])
    ]
  }
  const state: SetUpState = { context, configuration, tests, sdk, host, hostVersion, toolchain }
  if (usesProjects)
    toolchain.choices.push({ name: 'Runtime', value: "each project's own", reason: 'MSBuild resolves it' })
  else if (compiler) await addReferences(state, compiler)
  await addSlowParts(state, compiler, usesProjects)
  return toolchain
}

function describeCompiler(choice: CompilerChoice, compiler: Compiler | undefined, usesProjects: boolean): ToolChoice {
  if (compiler) {
    const reason = choice.reason + (usesProjects ? '; offered to projects as GhulCompiler' : '')
    return { name: 'Compiler', value: compiler.name, reason }
  }
  const reason = choice.from === 'projects' ? choice.reason : 'no release could be fetched'
  return { name: 'Compiler', value: "each project's own", reason }
}

/** These overlap. One that fails waits for the others, so that no tool is left running. */
async function addSlowParts(state: SetUpState, compiler: Compiler | undefined, usesProjects: boolean): Promise<void> {
  const steps = [
    addDisassemblers(state),
    compiler ? addLaunches(state, compiler) : Promise.resolve(),
    usesProjects ? restoreProjectTools(state.context, state.sdk) : Promise.resolve()
  ] as const
  await Promise.allSettled(steps)
  const [disassemblers] = await Promise.all(steps)
  state.toolchain.choices.push(...disassemblers)
}

async function downloadedCompiler(
  context: SetUpContext,
  sdk: Sdk,
  choice: CompilerChoice,
  usesProjects: boolean
): Promise<Compiler | undefined> {
  if (choice.from !== 'package') return undefined
  try {
    return await packagedCompiler(context, sdk, choice)
  } catch (error) {
    // Nobody asked for this compiler, and projects may bring their own.
    if (!usesProjects || choice.tool || context.settings.compilerVersion) throw error
    context.log.warn(`Each project must name its own compiler. ${messageOf(error)}`)
    return undefined
  }
}

function onHost(command: string[], host: Dotnet): string[] {
  return command.map((word, index) => (index === 0 && word === 'dotnet' ? host.executable : word))
}

async function addReferences(
  { context, configuration, tests, sdk, host, hostVersion, toolchain }: SetUpState,
  compiler: Compiler
): Promise<void> {
  const { file, reason } = await findRuntimeLibrary(context, sdk, compiler, configuration)
  toolchain.runtimeDll = file
  toolchain.choices.push({ name: 'Runtime', value: file ? shownPath(context.settings.root, file) : 'none', reason })
  for (const marker of unique(tests.map((test) => test.marker))) {
    const references = chooseReferences(context.settings, configuration, marker)
    toolchain.references[marker] = referenceArguments(references.mode, host, hostVersion, file)
    toolchain.choices.push({ name: 'References', value: references.mode, reason: references.reason })
  }
}

async function addLaunches(
  { context, tests, sdk, host, hostVersion, toolchain }: SetUpState,
  compiler: Compiler
): Promise<void> {
  const { settings } = context
  if (!compiler.dll) {
    toolchain.compiler = { command: onHost(compiler.command, host), env: {} }
    return
  }
  const isDotnet = settings.host.join(' ') === 'dotnet'
  const launcher = [
    ...onHost(settings.host, host),
    ...(isDotnet && compiler.runtime?.anyLaterMajor ? ['--roll-forward', 'Major'] : [])
  ]
  toolchain.compiler = { command: [...launcher, compiler.dll], env: {} }
  // Another host may be a profiler or a coverage tool, which needs the compiler as it is.
  if (!isDotnet) return
  const precompiled = await precompile(context, { dll: compiler.dll, sdk, host, hostVersion }, tests.length)
  toolchain.tuned = { command: [...launcher, precompiled.dll ?? compiler.dll], env: compilerTuning(toolchain.env) }
  toolchain.choices.push({ name: 'Precompiled', value: precompiled.dll ? 'yes' : 'no', reason: precompiled.reason })
}

async function addDisassemblers({ context, configuration, tests, sdk, toolchain }: SetUpState): Promise<ToolChoice[]> {
  const choices: ToolChoice[] = []
  const needing = tests.filter((test) => expects(test, SNAPSHOTS.il.expected) && writesBinary(test))
  for (const marker of unique(needing.map((test) => test.marker))) {
    const ildasm = await findIldasm(context, sdk, configuration, marker)
    toolchain.ildasm[marker] = ildasm?.value
    if (ildasm) choices.push(ildasm)
  }
  return choices
}
