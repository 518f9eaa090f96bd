import pLimit from 'p-limit'
import { messageOf } from '../common/errors.js'
import { isFolder, remove } from '../common/files.js'
import { shortHash } from '../common/hash.js'
import type { Log } from '../common/log.js'
import { callToolkit } from '../common/toolkit-output.js'
import { type DownloadCache, runtimeIdentifier } from '../toolchain/set-up-context.js'

type Library = typeof import('@actions/cache')

/** Left alone, the library waits minutes for a service that does not answer. */
const LOOKUP_SECONDS = 8
const SAVE_SECONDS = 120

/** The runner's cache. After one error it is not used again, since downloading is quicker than retrying. */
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
          const isRestored = await restore(keyOf(key), folder)
          if (isRestored) log.info(`Restored ${key} from the cache`)
          return isRestored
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
          if (canSave) await callCache((cache) => cache.saveCache([folder], keyOf(key)), SAVE_SECONDS)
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

/** Only the look-up has a deadline. An abandoned download would go on, and unpack over the files that replaced it. */
async function restore(key: string, folder: string): Promise<boolean> {
  const found = await callCache((cache) => cache.restoreCache([folder], key, [], { lookupOnly: true }), LOOKUP_SECONDS)
  return found === key && (await callCache((cache) => cache.restoreCache([folder], key))) === key
}

async function callCache<T>(work: (library: Library) => Promise<T>, seconds?: number): Promise<T> {
  const library = await import('@actions/cache')
  return callToolkit({ seconds, retries: false, failsOnWarning: true }, () => work(library))
}
