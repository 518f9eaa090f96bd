import pLimit from 'p-limit'
import { messageOf } from '../common/errors.js'
import { shortHash } from '../common/hash.js'
import type { Log } from '../common/log.js'
import { rewriteStdout } from '../common/toolkit-output.js'
import type { DownloadCache } from '../toolchain/cache.js'
import { runtimeIdentifier } from '../toolchain/workshop.js'

type Library = typeof import('@actions/cache')

/** The runner's cache. After one fault it is left alone, because the library spends long on retries. */
export function actionsCache(log: Log): DownloadCache {
  let fault: string | undefined
  // Each call takes over stdout.
  const oneAtATime = pLimit(1)

  const guarded = async <T>(work: (library: Library) => Promise<T>): Promise<T | undefined> => {
    if (fault !== undefined || !(process.env.ACTIONS_RESULTS_URL ?? process.env.ACTIONS_CACHE_URL)) return undefined
    // The library reports its faults as annotations, some of them errors.
    const restoreStdout = rewriteStdout((text) => {
      const complaint = /^::(?:error|warning)::(Failed to (?:restore|save).*)/.exec(text)?.[1]
      fault ??= complaint
      return complaint === undefined ? text : ''
    })
    const result = await import('@actions/cache').then(work).catch((error: unknown) => void (fault = messageOf(error)))
    restoreStdout()
    if (fault !== undefined) log.warn(`The cache is not used for the rest of this run. ${String(fault)}`)
    return result
  }
  const inTurn: typeof guarded = (work) => oneAtATime(() => guarded(work))
  // Keys match by prefix, so each ends in a hash.
  const keyOf = (key: string): string => `ghul-test-${runtimeIdentifier()}-${key}-${shortHash(key)}`
  return {
    restore: async (key, folder) => (await inTurn((cache) => cache.restoreCache([folder], keyOf(key)))) === keyOf(key),
    save: async (key, folder) => void (await inTurn((cache) => cache.saveCache([folder], keyOf(key))))
  }
}
