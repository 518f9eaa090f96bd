import { AsyncLocalStorage } from 'node:async_hooks'
import type { ArtifactClient } from '@actions/artifact'
import { variable } from '../../common/environment.js'
import { rewriteStdout } from '../../common/toolkit-output.js'

/** A runner kills a cancelled step after 7.5 s, and the summary must be written by then. */
const MS_AFTER_CANCELLING = 3000

export interface Patience {
  seconds: number
  /** Whether to sit through the library's retries, the first of which comes after 8 s. */
  retries: boolean
  signal: AbortSignal
}

/** Why artifacts cannot be used here, if they cannot. The hosts are those that the library accepts. */
export function whyNoService(): string | undefined {
  if (!variable('ACTIONS_RESULTS_URL') || !variable('ACTIONS_RUNTIME_TOKEN')) return 'this job has no artifact service'
  const { hostname } = new URL(variable('GITHUB_SERVER_URL') ?? 'https://github.com')
  const isSupported = /^github\.com$|\.(ghe\.com|localhost)$/.test(hostname)
  return isSupported ? undefined : '@actions/artifact does not support GitHub Enterprise Server'
}

/** Hears what the library prints during one call, even after that call is given up on. */
const listeners = new AsyncLocalStorage<(text: string) => void>()
let client: Promise<ArtifactClient> | undefined

async function load(): Promise<ArtifactClient> {
  // The library is talkative, and its warnings would use up the step's annotations.
  rewriteStdout((text) => {
    const listener = listeners.getStore()
    listener?.(text)
    return !listener || /^::(add-mask|debug)::/.test(text) ? text : ''
  })
  return (await import('@actions/artifact')).default
}

/** Calls the library quietly, and with a deadline, since it has none and cannot be aborted. */
export async function callService<T>(
  { seconds, retries, signal }: Patience,
  call: (client: ArtifactClient) => Promise<T>
): Promise<T> {
  const library = await (client ??= load())
  const timers: NodeJS.Timeout[] = []
  return new Promise<T>((resolve, reject) => {
    let lastFault: string | undefined
    const giveUpAfter = (milliseconds: number, reason: string): void =>
      void timers.push(setTimeout(() => reject(new Error(lastFault ?? reason)), milliseconds))
    const onCancel = (): void => giveUpAfter(MS_AFTER_CANCELLING, 'the run was cancelled')
    giveUpAfter(seconds * 1000, `the service did not finish within ${seconds} s`)
    if (signal.aborted) onCancel()
    else signal.addEventListener('abort', onCancel)

    const listener = (text: string): void => {
      lastFault = /^Attempt \d+ of \d+ failed with error: (.*)\. Retrying/s.exec(text)?.[1] ?? lastFault
      if (lastFault !== undefined && !retries) reject(new Error(lastFault))
    }
    listeners.run(listener, () => call(library)).then(resolve, reject)
  }).finally(() => timers.forEach(clearTimeout))
}
