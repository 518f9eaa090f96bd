import { type Attempt, fail } from '../attempt/attempt.js'
import type { Build } from '../build/builders.js'
import { sha256 } from '../common/hash.js'
import type { ProgramRun } from '../launch/launch.js'
import type { Failure } from '../model/failure.js'
import { decodeImage, imageDifference, imageIdentity } from '../snapshot/image.js'
import { expectedImages } from '../snapshot/kinds.js'
import { expectationName, hasNoExpectations, savedExpectation } from '../suite/case.js'

/** Compares the PNG files that the program wrote. A test with no expectations gets an update for each. */
export function checkImages(attempt: Attempt, _build: Build, program?: ProgramRun): void {
  if (!program) return
  for (const name of expectedImages(attempt.test.files)) checkImage(attempt, name, program.images.get(name))
  if (!hasNoExpectations(attempt.test)) return
  for (const [name, content] of program.images) {
    if (typeof decodeImage(content) === 'object') attempt.updates.push({ expectation: `${name}.expected`, content })
  }
}

function checkImage(attempt: Attempt, name: string, bytes: Buffer | undefined): void {
  const { test, locate, redactor } = attempt
  const expectation = `${name}.expected`
  const saved = savedExpectation(test, expectation)
  if (!saved || bytes?.equals(saved)) return
  const location = locate.top
  const actual = bytes && decodeImage(bytes)
  if (!bytes || typeof actual !== 'object') {
    const reason =
      typeof actual === 'string' ? `${name} cannot be compared: ${actual}.` : `The program wrote no ${name}.`
    fail(attempt, { kind: 'image', location, reason, output: '' }, name)
    return
  }
  const expected = decodeImage(saved)
  const difference =
    typeof expected === 'string' ? `The expectation cannot be read: ${expected}.` : imageDifference(expected, actual)
  if (difference === undefined) return
  const file = expectationName(test, expectation)
  const canBeShown =
    typeof expected !== 'string' && (redactor.secretIn(saved) ?? redactor.secretIn(bytes)) === undefined
  const images = canBeShown ? { expected: sha256(saved), actual: sha256(bytes) } : undefined
  if (images) attempt.attachments.push(saved, bytes)
  attempt.files.set(name, bytes)
  attempt.updates.push({ expectation, content: bytes })
  const failure: Failure = { kind: 'snapshot', location, file, diff: [], notes: [difference], findings: [], images }
  fail(attempt, failure, imageIdentity(actual))
}
