import { AsyncLocalStorage } from 'node:async_hooks'
import pLimit from 'p-limit'
import { messageOf } from '../common/errors.js'
import { isFolder, remove } from '../common/files.js'
import { shortHash } from '../common/hash.js'
import type { Log } from '../common/log.js'
import { rewriteStdout } from '../common/toolkit-output.js'
import type { DownloadCache } from '../toolchain/cache.js'
import { runtimeIdentifier } from '../toolchain/set-up-context.js'

type Library = typeof import('@actions/cache')

/** Left alone, the library waits minutes for a service that does not answer. */
const LOOKUP_SECONDS = 8
const SAVE_SECONDS = 120

/** The runner's cache. What has failed once is not tried again, since doing without it is quicker. */
export function actionsCache(log: Log): DownloadCache {
  const isOffered = Boolean(process.env.ACTIONS_RESULTS_URL ?? process.env.ACTIONS_CACHE_URL)
  // So that a failing service is asked once, and draws one warning.
  const oneAtATime = pLimit(1)
  let canRestore = isOffered
  let canSave = isOffered
  return {
    restore: (key, folder) =>
      oneAtATime(async () => {
        if (!canRestore) return false
        const isAbsent = !isFolder(folder)
        try {
          return await restore(keyOf(key), folder)
        } catch (error) {
          canRestore = canSave = false
          log.warn(`The cache is not used for the rest of this run. ${messageOf(error)}`)
          // Half of an archive may have been unpacked.
          if (isAbsent) remove(folder)
          return false
        }
      }),
    save: (key, folder) =>
      oneAtATime(async () => {
        try {
          if (canSave) await impatiently((cache) => cache.saveCache([folder], keyOf(key)), SAVE_SECONDS)
        } catch (error) {
          canSave = false
          log.warn(`Nothing more is saved to the cache in this run. ${messageOf(error)}`)
        }
      })
  }
}

/** Keys match by prefix, so each ends in a hash. */
function keyOf(key: string): string {
  return `ghul-test-${runtimeIdentifier()}-${key}-${shortHash(key)}`
}

/** Only a look-up can be given up on. A download that was would go on, and unpack over what came in its place. */
async function restore(key: string, folder: string): Promise<boolean> {
  const found = await impatiently(
    (cache) => cache.restoreCache([folder], key, [], { lookupOnly: true }),
    LOOKUP_SECONDS
  )
  return found === key && (await impatiently((cache) => cache.restoreCache([folder], key))) === key
}

/** Rewrites what the library prints during one call, even after that call is given up on. */
const listeners = new AsyncLocalStorage<(text: string) => string>()
let library: Promise<Library> | undefined

function load(): Promise<Library> {
  rewriteStdout((text) => listeners.getStore()?.(text) ?? text)
  return import('@actions/cache')
}

/** Calls the library without its retries, and throws the faults that it would report as annotations. */
async function impatiently<T>(work: (library: Library) => Promise<T>, seconds?: number): Promise<T> {
  const cache = await (library ??= load())
  let fault: string | undefined
  const listener = (text: string): string => {
    const retried = /Attempt \d+ of \d+ failed with error: (.*?)(?:\. Retrying.*)?$/m.exec(text)?.[1]
    if (retried !== undefined) {
      fault ??= retried
      // The library prints this just before it sleeps, and no option turns its retries off.
      throw new Error('no second attempt is made')
    }
    const complaint = /^::(?:error|warning)::(.*)/.exec(text)?.[1]
    fault ??= complaint
    return complaint === undefined ? text : ''
  }
  let timer: NodeJS.Timeout | undefined
  const result = await new Promise<T>((resolve, reject) => {
    if (seconds !== undefined)
      timer = setTimeout(reject, seconds * 1000, new Error(`It did not answer within ${seconds} s.`))
    listeners.run(listener, () => work(cache)).then(resolve, reject)
  }).finally(() => clearTimeout(timer))
  if (fault !== undefined) throw new Error(fault)
  return result
}
