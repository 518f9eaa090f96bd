import type { Environment } from '../common/process.js'
import type { ToolChoice } from '../model/report.js'
import type { Marker } from '../suite/test.js'

/** One way to start the compiler. */
export interface Launch {
  command: string[]
  /** Added to the compiler's environment, and to nothing else's. */
  env: Environment
}

export interface Toolchain {
  dotnet: string
  env: Environment
  /** As it was shipped. Missing when MSBuild projects choose their own. */
  compiler?: Launch
  /** The same compiler, made faster. */
  tuned?: Launch
  /** Set when the compiler is only the one that projects would find anyway, through this manifest. */
  compilerManifest?: string
  /** Whether the compiler is used even for a project that names its own. */
  overrulesProjects: boolean
  runtimeDll?: string
  target: string[]
  references: Partial<Record<Marker, string[]>>
  ildasm: Partial<Record<Marker, string>>
  choices: ToolChoice[]
}
