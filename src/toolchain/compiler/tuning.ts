import type { Environment } from '../../common/environment.js'

/** .NET settings that suit many short-lived processes running in parallel. */
const SHORT_LIVED = {
  gcServer: '0',
  gcConcurrent: '0',
  TieredPGO: '0',
  EnableWriteXorExecute: '0',
  // Hexadecimal. At the usual 30 calls, a server spends longer optimising its methods than running them.
  TC_CallCountThreshold: '1000'
}

/** Those settings as variables, except any that the user has set with the prefix DOTNET_ or COMPlus_. */
export function compilerTuning(env: Environment): Environment {
  const taken = new Set(Object.keys(env).map((name) => name.toLowerCase().replace(/^complus_/, 'dotnet_')))
  const variables = Object.entries(SHORT_LIVED).map(([name, value]): [string, string] => [`DOTNET_${name}`, value])
  return Object.fromEntries(variables.filter(([name]) => !taken.has(name.toLowerCase())))
}
