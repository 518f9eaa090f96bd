import { createHash } from 'node:crypto'
import type { TreeEntry } from '../common/git.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileChange } from '../model/report.js'
import { withoutCrBeforeLf } from '../snapshot/compare.js'

export function blobSha(content: Buffer): string {
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest('hex')
}

/** Both sides of a change as git holds them, which is with LF where only the checkout made it CRLF. */
export function asCommitted(
  change: FileChange,
  committed: TreeEntry | undefined,
  store: ContentStore
): Record<'before' | 'after', Buffer | null> {
  const before = change.before === null ? null : store.get(change.before)
  const after = change.after === null ? null : store.get(change.after)
  const unix = before && withoutCrBeforeLf(before)
  const wasConverted = unix && unix.length < before.length && blobSha(unix) === committed?.sha
  return wasConverted ? { before: unix, after: after && withoutCrBeforeLf(after) } : { before, after }
}
