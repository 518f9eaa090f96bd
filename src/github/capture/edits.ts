import path from 'node:path'
import { unique } from '../../common/collections.js'
import type { Tree, TreeEntry } from '../../common/git.js'
import type { Objects } from '../objects.js'

/** What each changed file becomes, by its path. Null deletes it. */
export type Edits = Map<string, TreeEntry | null>

export function testOf(file: string): string {
  return path.posix.dirname(file)
}

export function isSameEntry(left: TreeEntry | null | undefined, right: TreeEntry | null | undefined): boolean {
  return left?.sha === right?.sha && left?.mode === right?.mode
}

export function editsBetween(from: Tree, to: Tree): Edits {
  const files = unique([...from.keys(), ...to.keys()]).filter((file) => !isSameEntry(from.get(file), to.get(file)))
  return new Map(files.map((file) => [file, to.get(file) ?? null]))
}

export async function editsOf(objects: Objects, base: string, commit: string): Promise<Edits> {
  return editsBetween(await objects.tree(base), await objects.tree(commit))
}

export function isAmong(some: Edits, all: Edits): boolean {
  return [...some].every(([file, entry]) => all.has(file) && isSameEntry(all.get(file), entry))
}
