import fs from 'node:fs'
import path from 'node:path'

/** One save may take several writes. */
const QUIET_MS = 25
/** A file that is written without a pause must not hold back the others. */
const MAX_DELAY_MS = 500
/** Beyond this many paths, one comparison of everything is quicker. */
const MAX_PATHS = 50
const MIN_POLL_MS = 1000
/** The timer waits this many times as long as its last comparison took, which limits the idle cost. */
const POLL_FACTOR = 50

/** Says when and where to compare the files: after a file system event, and on a timer for events that are lost. */
export class Hints {
  private readonly watchers = new Map<string, fs.FSWatcher>()
  private readonly paths = new Set<string>()
  private firstEventAt = 0
  private quiet?: NodeJS.Timeout
  private poll = setTimeout(() => this.onPoll(), MIN_POLL_MS)

  /** `compare` gets no paths when everything is to be compared. */
  constructor(
    private readonly isWanted: (file: string) => boolean,
    private readonly compare: (paths?: string[]) => void
  ) {}

  /** Listens for events directly in this folder. */
  listen(folder: string): void {
    if (this.watchers.has(folder)) return
    try {
      const watcher = fs.watch(folder, (_event, name) => this.onEvent(folder, name))
      this.watchers.set(folder, watcher)
      watcher.on('error', () => this.forget(folder))
    } catch {
      // The folder is gone, or the system allows no more watchers. The timer still finds its changes.
    }
  }

  close(): void {
    clearTimeout(this.quiet)
    clearTimeout(this.poll)
    for (const watcher of this.watchers.values()) watcher.close()
  }

  private onEvent(folder: string, name: string | null): void {
    // An event that names the folder itself may mean that it was removed.
    const file = name === null || name === path.basename(folder) ? folder : path.join(folder, name)
    if (this.watchers.has(file)) this.forget(file)
    if (!this.isWanted(file)) return
    if (this.paths.size === 0) this.firstEventAt = performance.now()
    this.paths.add(file)
    if (performance.now() - this.firstEventAt > MAX_DELAY_MS) return
    clearTimeout(this.quiet)
    this.quiet = setTimeout(() => this.onQuiet(), QUIET_MS)
  }

  /** A watcher stays with a folder that is removed or replaced. The next comparison listens to the new one. */
  private forget(top: string): void {
    for (const [folder, watcher] of this.watchers) {
      if (folder !== top && !folder.startsWith(top + path.sep)) continue
      watcher.close()
      this.watchers.delete(folder)
    }
  }

  private onQuiet(): void {
    const paths = [...this.paths]
    this.paths.clear()
    this.compare(paths.length > MAX_PATHS ? undefined : paths)
  }

  private onPoll(): void {
    const before = process.cpuUsage()
    this.compare()
    // Processor time leaves out any time for which the machine was asleep or busy.
    const { user, system } = process.cpuUsage(before)
    this.poll = setTimeout(() => this.onPoll(), Math.max(MIN_POLL_MS, ((user + system) / 1000) * POLL_FACTOR))
  }
}
