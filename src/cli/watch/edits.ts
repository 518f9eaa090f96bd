import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { type FSWatcher, watch } from 'chokidar'
import { messageOf } from '../../common/errors.js'
import { isFile, isFolder, listFolder } from '../../common/files.js'
import { sha256 } from '../../common/hash.js'
import { ancestors, isWithin } from '../../common/paths.js'
import { MAX_FILE_BYTES } from '../../common/read-file.js'
import { expectedImages } from '../../snapshot/kinds.js'
import { holdsTest } from '../../suite/discover.js'
import { definesTest, fileKindOf, hasTrait } from '../../suite/file-kinds.js'
import { terminal } from '../terminal.js'
import type { WatchedSuite } from './suite.js'

/** One save may take several writes, and chokidar drops a file's second event within this time. */
const QUIET_MS = 50
/** A removed file has no change time, and its event may arrive this late. */
const REMOVAL_LAG_MS = 1000

/** Watches files, and tells a person's edits from what the runner and the tests' programs write. */
export class Edits {
  private watcher?: FSWatcher
  private readonly paths = new Set<string>()
  private readonly pathsAndParents = new Set<string>()
  private readonly touched = new Set<string>()
  private readonly contents = new Map<string, string>()
  private lastEdited: string[] = []
  private timer?: NodeJS.Timeout
  private runEnded = 0

  constructor(
    private readonly suite: WatchedSuite,
    private readonly reportFolder: string,
    private readonly onEdit: (files: string[]) => void
  ) {}

  /** Adds files and folders, which need not exist. */
  async cover(paths: string[]): Promise<void> {
    const added = paths.filter((each) => !this.isCovered(each))
    for (const each of paths) this.paths.add(each)
    for (const folder of paths.flatMap(ancestors)) this.pathsAndParents.add(folder)
    if (this.watcher) return void this.watcher.add(added)
    // Watching from the root still works after git removes a folder and restores it.
    const { root } = this.suite.settings
    const tops = [root, ...added.filter((each) => !isWithin(root, each))]
    const ignored = (file: string): boolean => this.isIgnored(path.resolve(file))
    this.watcher = watch(tops, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true })
    this.watcher.on('all', (event, file) => event.endsWith('Dir') || this.queue(file))
    this.watcher.once('error', (error) => terminal.log.warn(`Some edits will be missed: ${messageOf(error)}`))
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
    return ancestors(file).some((each) => this.paths.has(each))
  }

  private isIgnored(file: string): boolean {
    if (this.pathsAndParents.has(file)) return false
    return !this.isCovered(file) || file === this.reportFolder || isWrittenByTools(file)
  }

  private queue(file: string): void {
    this.touched.add(path.resolve(file))
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.flush(), QUIET_MS)
  }

  private flush(): void {
    const edited = [...this.touched].filter((file) => this.isEdit(file))
    this.touched.clear()
    if (edited.length === 0) return
    this.lastEdited = edited
    this.onEdit(edited)
  }

  private isEdit(file: string): boolean {
    const { changedAt, content } = stateOf(file)
    const before = this.contents.get(file)
    this.contents.set(file, content)
    if (changedAt > this.runEnded) return true
    // It changed while tests ran, so a test's program may have written it.
    const isHandWritten =
      definesTest(path.basename(file)) || (this.suite.isTracked(file) && !this.lastEdited.includes(file))
    return isHandWritten && content !== before
  }
}

/** Whether a run, a build or an editor writes this file or folder. */
function isWrittenByTools(file: string): boolean {
  const [folder, name] = [path.dirname(file), path.basename(file)]
  if (hasTrait(name, 'notWatched') || hasTrait(`${name}/`, 'notSearched')) return true
  // Outside a test, a folder called out or formatted may be a test itself.
  if (fileKindOf(`${name}/`) === 'generated') return holdsTest(folder)
  if (name.endsWith('.png') && expectedImages(listFolder(folder)).includes(name)) return true
  return fileKindOf(name) === 'generated' && !isFolder(file)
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
