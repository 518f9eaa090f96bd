import { createHash } from 'node:crypto'

export function sha256(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex')
}

/** A name for a cache entry or a branch, from everything that tells it apart. */
export function shortHash(...parts: unknown[]): string {
  return sha256(JSON.stringify(parts)).slice(0, 16)
}
