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

/** Undefined for an empty variable too. */
export function variable(name: string): string | undefined {
  const value = process.env[name]
  return value === '' ? undefined : value
}
