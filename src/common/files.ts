import fs from 'node:fs'
import path from 'node:path'

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })
  } catch {
    // A link that loops, or a path through a file.
    return undefined
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false
}

export function isFolder(folder: string): boolean {
  return statOf(folder)?.isDirectory() ?? false
}

export function isLink(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ?? false
}

export function listFolder(folder: string): string[] {
  return isFolder(folder) ? fs.readdirSync(folder) : []
}

/** For each of these names that is a file, a number that changes whenever it is written. */
export function changeTimesOf(folder: string, names: string[]): Map<string, number> {
  const times = new Map<string, number>()
  for (const name of names) {
    const stats = statOf(path.join(folder, name))
    if (stats?.isFile()) times.set(name, stats.ctimeMs)
  }
  return times
}

export function remove(target: string): void {
  // Some releases of Node 24 cannot remove a dangling link with rmSync.
  if (isLink(target)) fs.unlinkSync(target)
  else fs.rmSync(target, { recursive: true, force: true, maxRetries: 3 })
}

/** Copies a file or a folder, with what links lead to in their place. Node 24's cpSync cannot be relied on for that. */
export function copyFollowingLinks(from: string, to: string, keep: (name: string) => boolean = () => true): void {
  fs.mkdirSync(isFolder(from) ? to : path.dirname(to), { recursive: true })
  if (!isFolder(from)) fs.copyFileSync(from, to)
  for (const name of listFolder(from).filter(keep)) copyFollowingLinks(path.join(from, name), path.join(to, name), keep)
}

/** Gives `work` a new folder whose name starts with `prefix`, and removes it afterwards. */
export async function withTempFolder<T>(prefix: string, work: (folder: string) => Promise<T>): Promise<T> {
  fs.mkdirSync(path.dirname(prefix), { recursive: true })
  const folder = fs.mkdtempSync(prefix)
  try {
    return await work(folder)
  } finally {
    remove(folder)
  }
}

/** Makes `file` appear whole or not at all, even on a full disk. */
export function writeFileAtomically(file: string, content: string | Buffer): void {
  const partial = `${file}.partial-${process.pid}`
  try {
    fs.writeFileSync(partial, content)
    fs.renameSync(partial, file)
  } finally {
    fs.rmSync(partial, { force: true })
  }
}

/** Makes `folder` appear whole or not at all, so that neither a crash nor a parallel run sees half of it. */
export async function createFolderAtomically(
  folder: string,
  fill: (staging: string) => Promise<unknown>
): Promise<void> {
  await withTempFolder(`${folder}.partial-`, async (scratch) => {
    const staging = path.join(scratch, 'content')
    fs.mkdirSync(staging)
    await fill(staging)
    try {
      fs.renameSync(staging, folder)
    } catch (error) {
      if (!isFolder(folder)) throw error
    }
  })
}

/** Packages lose their files' execute bits. */
export function makeExecutable(file: string): string {
  const { mode } = fs.statSync(file)
  if ((mode & 0o100) === 0) fs.chmodSync(file, mode | 0o111)
  return file
}
