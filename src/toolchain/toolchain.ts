import type { Environment } from '../common/environment.js'
import type { ToolInfo } from '../model/report.js'
import type { Alias } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'
import type { ReferenceChoice } from './compiler/references.js'

/** What a case asks of set-up. Its builder, its launcher and its checks each add their part. */
export interface Requirements {
  /** `offered` is for a build that starts the compiler itself, and may bring its own. */
  compiler?: 'called' | 'offered'
  /** For a project that we build in MSBuild's place. It has a say in the compiler, and may name a command for it. */
  project?: { compiler?: string }
  /** An SDK, even if the compiler needs none. */
  dotnet?: true
  /** The manifest's tools restored, for MSBuild to find. */
  msbuild?: true
  ghulCli?: string[]
  /** The assemblies to compile against, where the compiler could use them. */
  references?: ReferenceChoice
  /** The version of ghul.runtime to compile against and run with, in place of the run's own. */
  runtimePackage?: string
  /** The target's libraries: all that are for no package and those for these, or only the loader. */
  libraries?: { packages: string[] } | 'loader'
  ildasm?: string
  /** What starts the program. */
  host?: 'dotnet' | 'wasm'
  linker?: true
}

/** One way to start the compiler. */
export interface CompilerCommand {
  command: string[]
  /** Added to the compiler's environment, and to nothing else's. */
  env: Environment
}

/** Whether the compiler is to be used as a --build-server, and as a --fork-server. */
export interface ServerSupport {
  builds: boolean
  forks: boolean
}

export interface CompilerTool {
  /** As it was shipped. */
  original: CompilerCommand
  /** The same compiler, made faster. */
  tuned?: CompilerCommand
  servers?: ServerSupport
  /** Set when the compiler is only the one that projects would find anyway, through this manifest. */
  manifest?: string
  /** Whether it is used even for a project that names its own. */
  overrulesProjects: boolean
}

/** What one case works with. A part is missing or empty where the case did not need it. */
export interface Tools {
  env: Environment
  /** Starts the SDK. */
  dotnet?: string[]
  compiler?: CompilerTool
  runtimeDll?: string
  references: string[]
  /** Compiler arguments. Those of a package's library come after all other options. */
  libraries: { common: string[]; packaged: string[] }
  /** Folders outside the test's own that snapshots call by another name. */
  aliases: Alias[]
  ildasm?: string
  ghulCli: string[]
  /** For wasm, `runsModules` says that it takes the module rather than the loader. */
  host: { command: string[]; runsModules?: true }
}

export interface Toolchain {
  tools: Map<Case, Tools>
  choices: ToolInfo[]
}

/** A part of the toolchain, with what to tell the user about it. */
export interface Supplied<T> {
  value: T
  choices: ToolInfo[]
}
