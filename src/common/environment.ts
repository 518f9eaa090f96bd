import type { Environment } from './process.js'

export function currentEnvironment(): Environment {
  return Object.fromEntries(
    Object.entries(process.env).filter((entry): entry is [string, string] => entry[1] !== undefined)
  )
}

const RUNNER_ONLY =
  /^(INPUT_|STATE_|ACTIONS_)|^(GITHUB|GH)_(ENTERPRISE_)?TOKEN$|^GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY|ARTIFACTS\w*)$/i

/** What a test may inherit: no input, no token under any name, and no way to command the runner. */
export function withoutSecrets(env: Environment, token: string | undefined): Environment {
  const isSecret = (name: string, value: string): boolean =>
    RUNNER_ONLY.test(name) || (!!token && value.includes(token))
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => !isSecret(name, value)))
}

/** These make .NET, MSBuild, Node or a linker print colours, progress, another language or traces. */
const FOR_A_READER =
  /^(DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION|FORCE_COLOR|CLICOLOR_FORCE|MSBUILD(TERMINAL|LIVE)LOGGER|MSBUILD_LOGGING_ARGS|DOTNET_CLI_(UI_LANGUAGE|CONTEXT_\w+|PERF_LOG)|VSLANG|(COREHOST|DOTNET_HOST)_TRACE|NODE_DEBUG(_NATIVE)?)$/i
const LOCALE = /^(LANG|LC_ALL|LC_CTYPE|LC_MESSAGES)$/

/** The environment without what only suits tools to the job's log, and would end up in snapshots. */
export function withPlainOutput(env: Environment): Environment {
  const kept = Object.entries(env).filter(([name]) => !FOR_A_READER.test(name))
  // .NET writes in the locale's character set.
  return Object.fromEntries(
    kept.map(([name, value]) => [name, LOCALE.test(name) ? value.replace(/\.(?!utf-?8)[^@]+/i, '.UTF-8') : value])
  )
}

/** Undefined for an empty variable too. */
export function variable(name: string): string | undefined {
  const value = process.env[name]
  return value === '' ? undefined : value
}
