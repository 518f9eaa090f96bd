import type { Target } from '../model/target.js'
import { dotnetLauncher } from './dotnet.js'
import type { Launcher } from './launcher.js'
import { nativeLauncher } from './native.js'
import { wasmLauncher } from './wasm.js'

export const LAUNCHERS: Record<Target, Launcher> = { dotnet: dotnetLauncher, wasm: wasmLauncher, llvm: nativeLauncher }
