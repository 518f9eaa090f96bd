import pLimit from 'p-limit'
import { messageOf } from '../common/errors.js'
import { isFolder, remove } from '../common/files.js'
import { shortHash } from '../common/hash.js'
import type { Log } from '../common/log.js'
import { rewriteStdout } from '../common/toolkit-output.js'
import type { DownloadCache } from '../toolchain/cache.js'
import { runtimeIdentifier } from '../toolchain/set-up-context.js'

type Library = typeof import('@actions/cache')

// Each call of the library takes over stdout.
const oneAtATime = pLimit(1)

/** The runner's cache. What has failed once is not tried again, because the library spends long on retries. */
export function actionsCache(log: Log): DownloadCache {
  const isOffered = Boolean(process.env.ACTIONS_RESULTS_URL ?? process.env.ACTIONS_CACHE_URL)
  let canRestore = isOffered
  let canSave = isOffered
  return {
    restore: (key, folder) =>
      oneAtATime(async () => {
        if (!canRestore) return false
        const isAbsent = !isFolder(folder)
        const { result, fault } = await quietly((cache) => cache.restoreCache([folder], keyOf(key)))
        if (fault === undefined) return result === keyOf(key)
        canRestore = canSave = false
        log.warn(`The cache is not used for the rest of this run. ${fault}`)
        // Half of an archive may have been unpacked.
        if (isAbsent) remove(folder)
        return false
      }),
    save: (key, folder) =>
      oneAtATime(async () => {
        const { fault } = canSave ? await quietly((cache) => cache.saveCache([folder], keyOf(key))) : {}
        if (fault === undefined) return
        canSave = false
        log.warn(`Nothing more is saved to the cache in this run. ${fault}`)
      })
  }
}

/** Keys match by prefix, so each ends in a hash. */
function keyOf(key: string): string {
  return `ghul-test-${runtimeIdentifier()}-${key}-${shortHash(key)}`
}

/** The library reports its faults as annotations, some of them errors. Here they are returned instead. */
async function quietly<T>(work: (library: Library) => Promise<T>): Promise<{ result?: T; fault?: string }> {
  let fault: string | undefined
  const restoreStdout = rewriteStdout((text) => {
    const complaint = /^::(?:error|warning)::(Failed to (?:restore|save).*)/.exec(text)?.[1]
    fault ??= complaint
    return complaint === undefined ? text : ''
  })
  try {
    const result = await work(await import('@actions/cache'))
    return { result, fault }
  } catch (error) {
    return { fault: messageOf(error) }
  } finally {
    restoreStdout()
  }
}
