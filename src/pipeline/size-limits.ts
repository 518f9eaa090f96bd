import { SetupError } from '../common/errors.js'
import { MIB } from '../common/read-file.js'
import { formatCount } from '../common/text.js'

/** A report may come from a fork, so each size is checked before the bytes are read. */
export const MAX_BYTES = {
  /** One report.json, or one file of snapshot-content/. */
  file: 128 * MIB,
  /** Every report.json of a merge, which are in memory together. */
  reports: 256 * MIB,
  /** All that is downloaded, all that is unpacked, and one report's snapshot-content/. */
  folder: 1024 * MIB
}

export function checkSize(most: number, bytes: number, what: string): void {
  if (bytes <= most) return
  const size = (amount: number): string => `${formatCount(Math.ceil(amount / MIB))} MiB`
  throw new SetupError(`${what}: ${size(bytes)} is over the limit of ${size(most)}. Split the suite into smaller ones.`)
}
