/** Keeps folders between runs on machines that start empty. Its methods never throw, so a broken cache cannot fail a run. */
export interface DownloadCache {
  restore(key: string, folder: string): Promise<boolean>
  save(key: string, folder: string): Promise<void>
}

export const NO_CACHE: DownloadCache = {
  restore: () => Promise.resolve(false),
  save: () => Promise.resolve()
}
