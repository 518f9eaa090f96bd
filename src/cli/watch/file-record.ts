import fs from 'node:fs'
import path from 'node:path'
import { isFolder } from '../../common/files.js'
import { ancestors, isWithin, realPath } from '../../common/paths.js'

export interface FileChange {
  file: string
  /** False for a file that was added or removed. */
  isModified: boolean
}

/** The recorded state of the files that results depend on. Only a comparison with the disk says what has changed. */
export class FileRecord {
  /** Files and folders, which need not exist. A folder includes everything below it that is not ignored. */
  private readonly paths = new Set<string>()
  private readonly parents = new Set<string>()
  private readonly stamps = new Map<string, string>()

  /** `onFolder` is told of each folder in which an event could mean a change, before the folder is read. */
  constructor(
    private readonly isIgnored: (file: string) => boolean,
    private readonly onFolder: (folder: string) => void
  ) {}

  /** Records more paths as they are now. A path stays for good, so that one that is removed is noticed when it returns. */
  include(paths: string[]): void {
    const added = paths.filter((each) => !this.paths.has(each))
    // A file that is already covered keeps its old stamp, or a change to it would be lost.
    for (const [file, stamp] of this.scan(added.filter((each) => !this.covers(each))))
      if (!this.covers(file)) this.stamps.set(file, stamp)
    for (const each of added) {
      this.paths.add(each)
      for (const folder of ancestors(each)) this.parents.add(folder)
    }
  }

  /** Whether a change at this path could alter the record. */
  concerns(file: string): boolean {
    return this.parents.has(file) || this.covers(file)
  }

  /** Compares the record with the disk, as a whole or at and below one path, and brings it up to date. */
  takeChanges(top?: string): FileChange[] {
    const prefix = top === undefined ? '' : path.join(top, path.sep)
    const isCompared = (file: string): boolean => file === top || file.startsWith(prefix)
    const covered = top !== undefined && this.covers(top) ? [top] : []
    const now = this.scan([...covered, ...[...this.paths].filter(isCompared)])
    const changes: FileChange[] = []
    for (const file of this.stamps.keys()) {
      if (!isCompared(file) || now.has(file)) continue
      changes.push({ file, isModified: false })
      this.stamps.delete(file)
    }
    for (const [file, stamp] of now) {
      if (this.stamps.get(file) === stamp) continue
      changes.push({ file, isModified: this.stamps.has(file) })
      this.stamps.set(file, stamp)
    }
    return changes
  }

  private covers(file: string): boolean {
    const parent = path.dirname(file)
    return this.paths.has(file) || (parent !== file && this.covers(parent) && !this.isIgnored(file))
  }

  private scan(tops: string[]): Map<string, string> {
    const stamps = new Map<string, string>()
    const visit = (file: string, links: string[]): void => {
      const found = stamps.has(file) ? undefined : inspect(file)
      if (!found) return
      stamps.set(file, found.stamp)
      const { linkedFolder } = found
      if (!found.isFolder || (linkedFolder !== undefined && links.includes(linkedFolder))) return
      this.onFolder(file)
      for (const name of namesIn(file)) {
        const child = file + path.sep + name
        if (!this.isIgnored(child)) visit(child, linkedFolder === undefined ? links : [...links, linkedFolder])
      }
    }
    for (const top of tops) {
      if (stamps.has(top)) continue
      this.onFolder(ancestors(path.dirname(top)).find(isFolder) ?? top)
      visit(top, [])
    }
    return stamps
  }
}

/** Undefined for a file that is not there. The stamp holds the change time, which no tool can set back. */
function inspect(file: string): { stamp: string; isFolder?: boolean; linkedFolder?: string } | undefined {
  // A folder's own times say nothing, since every run writes into it.
  const stampOf = (stats: fs.Stats): string =>
    stats.isDirectory() ? 'folder' : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
  try {
    const own = fs.lstatSync(file, { throwIfNoEntry: false })
    if (!own?.isSymbolicLink()) return own && { stamp: stampOf(own), isFolder: own.isDirectory() }
    const target = fs.statSync(file, { throwIfNoEntry: false })
    if (!target) return { stamp: stampOf(own) }
    const real = realPath(file)
    // A link to a parent would bring in the whole repository.
    const isFollowed = target.isDirectory() && !isWithin(real, realPath(path.dirname(file)))
    return { stamp: `${stampOf(own)} ${real} ${stampOf(target)}`, isFolder: isFollowed, linkedFolder: real }
  } catch {
    return { stamp: 'unreadable' }
  }
}

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder)
  } catch {
    // Its files count as removed until it can be read again.
    return []
  }
}
