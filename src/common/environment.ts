import { encodingsOf } from './redactor.js'

/** Variables to lay over those of this process. An undefined value removes one. */
export type Environment = Record<string, string | undefined>

const RUNNER_ONLY =
  /^(INPUT_|STATE_|ACTIONS_)|^(GITHUB|GH)_(ENTERPRISE_)?TOKEN$|^GITHUB_(ENV|OUTPUT|PATH|STATE|STEP_SUMMARY|ARTIFACTS\w*)$/i

/** What a child process gets of `env`: no input, no way to command the runner, and not the token under any name. */
export function childEnvironment(env: Environment, token: string | undefined): Record<string, string> {
  const spellings = token ? [token, ...encodingsOf(token).filter(({ length }) => length >= token.length)] : []
  const kept: Record<string, string> = {}
  for (const [name, value] of Object.entries(env)) {
    if (value === undefined || RUNNER_ONLY.test(name)) continue
    const cleaned = spellings.reduce((text, spelling) => text.replaceAll(spelling, ''), value)
    // Git refuses to start when one of these numbered variables is missing.
    if (cleaned === value || /^GIT_CONFIG_(KEY|VALUE)_/.test(name)) kept[name] = cleaned
  }
  return kept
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
