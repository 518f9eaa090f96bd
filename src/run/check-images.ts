import { decodeImage, imageDifference, imageIdentity } from '../snapshot/image.js'
import { expectedImages } from '../snapshot/kinds.js'
import type { Attempt } from './attempt.js'

export function checkImages(attempt: Attempt, written: Map<string, Buffer>): void {
  for (const name of expectedImages(attempt.test.files)) {
    const saved = attempt.saved(`${name}.expected`)
    const actual = written.get(name)
    if (saved && !actual?.equals(saved)) checkImage(attempt, name, saved, actual)
  }
}

function checkImage(attempt: Attempt, name: string, saved: Buffer, bytes: Buffer | undefined): void {
  const location = attempt.locate.top
  const actual = bytes && decodeImage(bytes)
  if (!bytes || typeof actual !== 'object') {
    const reason =
      typeof actual === 'string' ? `${name} cannot be compared: ${actual}.` : `The program wrote no ${name}.`
    attempt.fail({ kind: 'image', location, reason, output: '' }, name)
    return
  }
  const expected = decodeImage(saved)
  const difference =
    typeof expected === 'string' ? `The expectation cannot be read: ${expected}.` : imageDifference(expected, actual)
  if (difference === undefined) return
  const file = `${name}.expected`
  attempt.files.set(name, bytes)
  attempt.want(file, bytes)
  attempt.fail({ kind: 'snapshot', location, file, diff: [], notes: [difference], findings: [] }, imageIdentity(actual))
}

/** Offers the images of a test that expects nothing yet. */
export function proposeImages(attempt: Attempt, written: Map<string, Buffer>): void {
  for (const [name, bytes] of written) {
    if (typeof decodeImage(bytes) === 'object') attempt.want(`${name}.expected`, bytes)
  }
}
