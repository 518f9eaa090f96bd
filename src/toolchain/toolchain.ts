import type { Environment } from '../common/process.js'
import type { ToolChoice } from '../model/report.js'
import type { Case } from '../suite/case.js'
import type { Rules } from '../suite/rules.js'

/** What a case asks of set-up. Its builder, its launcher and its checks each add their part. */
export interface Needs {
  /** `offered` is for a build that starts the compiler itself, and may bring its own. */
  compiler?: 'called' | 'offered'
  /** The SDK's `dotnet`, with the manifest's tools restored. */
  msbuild?: true
  /** The assemblies to compile against, and the runtime library among them. */
  references?: Rules['references']
  ildasm?: Rules['ildasm']
  /** What starts the program. */
  host?: 'dotnet'
}

/** One way to start the compiler. */
export interface Launch {
  command: string[]
  /** Added to the compiler's environment, and to nothing else's. */
  env: Environment
}

export interface CompilerTool {
  /** As it was shipped. */
  untouched: Launch
  /** The same compiler, made faster. */
  tuned?: Launch
  /** Set when the compiler is only the one that projects would find anyway, through this manifest. */
  manifest?: string
  /** Whether it is used even for a project that names its own. */
  overrulesProjects: boolean
}

/** What one case works with. A part is missing or empty where the case did not need it. */
export interface Tools {
  env: Environment
  dotnet?: string
  compiler?: CompilerTool
  runtimeDll?: string
  references: string[]
  ildasm?: string
  host: string[]
}

export interface Toolchain {
  tools: Map<Case, Tools>
  choices: ToolChoice[]
}

/** A part of the toolchain, with what to tell the user about it. */
export interface Supplied<T> {
  value: T
  choices: ToolChoice[]
}
