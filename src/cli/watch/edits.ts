import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { type FSWatcher, watch } from 'chokidar'
import { messageOf } from '../../common/errors.js'
import { isFile } from '../../common/files.js'
import { sha256 } from '../../common/hash.js'
import { ancestors, isWithin } from '../../common/paths.js'
import { MAX_FILE_BYTES } from '../../common/read-file.js'
import { isMadeByRuns } from '../../suite/artifacts.js'
import { isRead } from '../../suite/lint.js'

/** One save may take several writes, and chokidar drops a file's second event within this time. */
const QUIET_MS = 50
/** A file that is gone has no time of its own, and the news of it comes late. */
const REMOVAL_LAG_MS = 1000
const EDITOR_FILE = /^(\.#.*|#.*#|4913|\.DS_Store)$|(~|\.sw[a-px]|\.tmp|___jb_\w+___)$/
const BUILD_FILE = /(proj|\.props|\.targets)$|^externs\.mjs$/

interface Listener {
  edited: (files: string[]) => void
  isTracked: (file: string) => boolean
  warn: (message: string) => void
}

/** Watches files, and tells a person's edits from what the runner and the tests' programs write. */
export class Edits {
  private watcher?: FSWatcher
  private readonly places = new Set<string>()
  private readonly waysToPlaces = new Set<string>()
  private readonly touched = new Set<string>()
  private readonly contents = new Map<string, string>()
  private lastEdited: string[] = []
  private timer?: NodeJS.Timeout
  private runEnded = 0

  constructor(
    private readonly root: string,
    private readonly reportFolder: string,
    private readonly listener: Listener
  ) {}

  /** Adds files and folders, which need not exist. */
  async cover(places: string[]): Promise<void> {
    const added = places.filter((place) => !this.isCovered(place))
    for (const place of places) this.places.add(place)
    for (const way of places.flatMap(ancestors)) this.waysToPlaces.add(way)
    if (this.watcher) return void this.watcher.add(added)
    // Watched from the root down, a place is found again when git has removed it and put it back.
    const tops = [this.root, ...added.filter((place) => !isWithin(this.root, place))]
    const ignored = (file: string): boolean => this.isIgnored(path.resolve(file))
    this.watcher = watch(tops, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true })
    this.watcher.on('all', (event, file) => event.endsWith('Dir') || this.note(file))
    this.watcher.once('error', (error) => this.listener.warn(`Some edits will be missed: ${messageOf(error)}`))
    this.watcher.on('error', () => undefined)
    await once(this.watcher, 'ready').catch(() => undefined)
  }

  async duringRun<T>(run: () => Promise<T>): Promise<T> {
    this.runEnded = Infinity
    return run().finally(() => (this.runEnded = Date.now() + 1))
  }

  async close(): Promise<void> {
    clearTimeout(this.timer)
    await this.watcher?.close()
  }

  private isCovered(file: string): boolean {
    return ancestors(file).some((each) => this.places.has(each))
  }

  private isIgnored(file: string): boolean {
    if (this.waysToPlaces.has(file)) return false
    return !this.isCovered(file) || file === this.reportFolder || isMadeByRuns(file) || isScratch(file)
  }

  private note(file: string): void {
    this.touched.add(path.resolve(file))
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.settle(), QUIET_MS)
  }

  private settle(): void {
    const edited = [...this.touched].filter((file) => this.isEdit(file))
    this.touched.clear()
    if (edited.length === 0) return
    this.lastEdited = edited
    this.listener.edited(edited)
  }

  private isEdit(file: string): boolean {
    const { changedAt, content } = stateOf(file)
    const before = this.contents.get(file)
    this.contents.set(file, content)
    if (changedAt > this.runEnded) return true
    // It changed while tests ran, so a test's program may have written it.
    const name = path.basename(file)
    const isInput = isRead(name) || BUILD_FILE.test(name)
    const isKept = isInput || (this.listener.isTracked(file) && !this.lastEdited.includes(file))
    return isKept && content !== before
  }
}

function isScratch(file: string): boolean {
  return EDITOR_FILE.test(path.basename(file))
}

function stateOf(file: string): { changedAt: number; content: string } {
  try {
    const { ctimeMs: changedAt, size } = fs.statSync(file)
    // Reading a named pipe would never end.
    if (!isFile(file)) return { changedAt, content: '' }
    return { changedAt, content: size > MAX_FILE_BYTES ? String(changedAt) : sha256(fs.readFileSync(file)) }
  } catch {
    return { changedAt: Date.now() - REMOVAL_LAG_MS, content: 'gone' }
  }
}
