import type { Environment } from '../common/environment.js'
import type { ToolInfo } from '../model/report.js'
import type { References } from '../model/settings.js'
import type { PathAlias } from '../snapshot/normalise.js'
import type { Case } from '../suite/case.js'

/** What a case asks of set-up. Its builder, its launcher and its checks each add their part. */
export interface Requirements {
  /** `optional` is for an MSBuild project, which may bring its own compiler. If unset, only a named compiler is set up. */
  compiler?: 'required' | 'optional'
  /** Set for a direct build of a project. `compiler` is the project's GhulCompiler property. */
  project?: { compiler?: string }
  /** An SDK, even if the compiler needs none. */
  dotnet?: true
  /** Restore the manifest's tools, which a project may run. */
  msbuild?: true
  /** The command that the configuration gives for ghul-cli. */
  ghulCli?: string[]
  /** The assemblies to compile against when `references` is `auto`. */
  references?: { mode: References; reason: string }
  /** The version of ghul.runtime to compile against and run with, in place of the run's own. */
  runtimePackage?: string
  /** The target's common libraries plus those of these packages, or only the wasm loader. */
  libraries?: { packages: string[] } | 'loader'
  /** The version to fetch. */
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

export interface CompilerTool {
  /** The unchanged compiler, which cold builds use. */
  original: CompilerCommand
  /** The same compiler with faster runtime settings, and perhaps precompiled. */
  tuned?: CompilerCommand
  /** Whether it is to be used as a --build-server, and as a --fork-server. */
  servers?: { builds: boolean; forks: boolean }
  /** The tool manifest that pins the compiler, if it came from one. */
  manifest?: string
  /** Whether it replaces a project's own GhulCompiler. */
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
  /** Folders whose paths are replaced by fixed names in snapshots. */
  aliases: PathAlias[]
  ildasm?: string
  ghulCli: string[]
  /** For wasm, `runsModules` says that it takes the module rather than the loader. */
  host: { command: string[]; runsModules?: true }
}

export interface Toolchain {
  tools: Map<Case, Tools>
  /** The report's table of tools. */
  choices: ToolInfo[]
}
