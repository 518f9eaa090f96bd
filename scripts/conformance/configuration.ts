// What ghul-test makes of a configuration, worked out apart from the product so that each can check the other.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { parse } from 'jsonc-parser'

export interface Library {
  root: string | string[]
  sources: string | string[]
  loader?: string
  package?: string
}

export interface Keys {
  extends?: string
  build?: 'compiler' | 'msbuild' | 'direct' | 'ghul-cli'
  compiler?: string | { publish?: string; path?: string; command?: string }
  runtime?: string | { path?: string; pinned_in?: string }
  ildasm?: string
  wasm_host?: string
  ghul_target?: string
  build_targets?: string[]
  run_targets?: string[]
  targets?: Record<string, { libraries?: Library[] }>
}

export interface Configuration {
  /** The file's name and the configuration's, such as `ghul.json: local`. */
  title: string
  name: string
  text: string
  keys: Keys
}

export function readConfigurations(folder: string): Configuration[] {
  return fs.readdirSync(folder).flatMap((file) => {
    const text = fs.readFileSync(path.join(folder, file), 'utf8')
    const all: Record<string, Keys> = parse(text).configurations
    const flatten = (own: Keys): Keys => {
      const base = own.extends ? flatten(all[own.extends]) : {}
      return { ...base, ...own, targets: { ...base.targets, ...own.targets } }
    }
    return Object.entries(all).map(([name, own]) => ({ title: `${file}: ${name}`, name, text, keys: flatten(own) }))
  })
}

/** The target of a test that has no variants. The projects for ghul-cli list wasm first. */
export function ownTarget({ build, ghul_target }: Keys): string {
  return build === 'ghul-cli' ? (ghul_target ?? 'wasm') : 'dotnet'
}

/** The names of the results that a test gives. `listed` is its own `build_targets`. */
export function casesOf(keys: Keys, test: string, listed = keys.build_targets): string[] {
  const isRun = (target: string) => keys.run_targets?.includes(target) ?? true
  if (listed) return listed.filter(isRun).map((target) => `${test}[${target}]`)
  return isRun(ownTarget(keys)) ? [test] : []
}
