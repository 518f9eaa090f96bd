import { encodingsOf } from './redactor.js'

/** Variables to lay over those of this process. An undefined value removes one. */
export type Environment = Record<string, string | undefined>

const RUNNER_ONLY =
  /^(INPUT_|STATE_|ACTIONS_)|^(GITHUB|GH)_(ENTERPRISE_)?TOKEN$|^GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY|ARTIFACTS\w*)$/i

/**
 * Returns a filter of `NAME=value` pairs. It leaves what a child process may get: no input, no way to command the
 * runner, and not the token under any name.
 */
export function childEnvironmentFilter(token: string | undefined): (pairs: string[]) => string[] {
  const spellings = token ? [token, ...encodingsOf(token).filter(({ length }) => length >= token.length)] : []
  const filter = (pair: string): string[] => {
    // On Windows a name may itself start with `=`.
    const name = pair.slice(0, pair.indexOf('=', 1))
    if (RUNNER_ONLY.test(name)) return []
    const value = pair.slice(name.length + 1)
    const cleaned = spellings.reduce((text, spelling) => text.replaceAll(spelling, ''), value)
    // Git refuses to start when one of these numbered variables is missing.
    return cleaned === value || /^GIT_CONFIG_(KEY|VALUE)_/.test(name) ? [`${name}=${cleaned}`] : []
  }
  // Every child gets nearly the same variables.
  const filtered = new Map<string, string[]>()
  return (pairs) => pairs.flatMap((pair) => filtered.get(pair) ?? filtered.set(pair, filter(pair)).get(pair) ?? [])
}

/** These make .NET, MSBuild, Node or a linker print colours, progress, another language or traces. */
const CHANGES_OUTPUT =
  /^(DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION|FORCE_COLOR|CLICOLOR_FORCE|MSBUILD(TERMINAL|LIVE)LOGGER|MSBUILD_LOGGING_ARGS|DOTNET_CLI_(UI_LANGUAGE|CONTEXT_\w+|PERF_LOG)|VSLANG|(COREHOST|DOTNET_HOST)_TRACE|NODE_DEBUG(_NATIVE)?)$/i
const LOCALE = /^(LANG|LC_ALL|LC_CTYPE|LC_MESSAGES)$/

/** Turns off the colours, progress and translations that suit a job's log, and would end up in snapshots. */
export function plainOutputEnvironment(): Environment {
  const env: Environment = {}
  for (const [name, value = ''] of Object.entries(process.env)) {
    if (CHANGES_OUTPUT.test(name)) env[name] = undefined
    // .NET writes in the locale's character set.
    if (LOCALE.test(name)) env[name] = value.replace(/\.(?!utf-?8)[^@]+/i, '.UTF-8')
  }
  return env
}

/** Undefined for an empty variable too. */
export function variable(name: string): string | undefined {
  const value = process.env[name]
  return value === '' ? undefined : value
}
