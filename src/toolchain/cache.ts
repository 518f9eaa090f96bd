/** Keeps folders between runs on machines that start empty. No fault of it ever fails a run. */
export interface DownloadCache {
  restore(key: string, folder: string): Promise<boolean>
  save(key: string, folder: string): Promise<void>
}

export const NO_CACHE: DownloadCache = {
  restore: () => Promise.resolve(false),
  save: () => Promise.resolve()
}
