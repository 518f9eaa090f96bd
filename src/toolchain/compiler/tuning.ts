import type { Environment } from '../../common/environment.js'

/** Runtime settings for a process that lives for seconds, beside others like it. */
const SHORT_LIVED = {
  gcServer: '0',
  gcConcurrent: '0',
  TieredPGO: '0',
  EnableWriteXorExecute: '0',
  // Hexadecimal. At the usual 30 calls, a server spends longer optimising its methods than running them.
  TC_CallCountThreshold: '1000'
}

/** The settings that the user has not made themselves, under either of .NET's prefixes. */
export function compilerTuning(env: Environment): Environment {
  const taken = new Set(Object.keys(env).map((name) => name.toLowerCase().replace(/^complus_/, 'dotnet_')))
  const variables = Object.entries(SHORT_LIVED).map(([name, value]): [string, string] => [`DOTNET_${name}`, value])
  return Object.fromEntries(variables.filter(([name]) => !taken.has(name.toLowerCase())))
}
