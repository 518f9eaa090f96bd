import type { AttemptContext } from '../attempt/context.js'
import { combined, failed, kept, NOTHING, type Outcome, wished } from '../attempt/outcome.js'
import { sha256 } from '../common/hash.js'
import { decodeImage, imageDifference, imageIdentity } from '../snapshot/image.js'
import { expectedImages } from '../snapshot/kinds.js'
import { expectationName, hasNoExpectations, savedExpectation } from '../suite/case.js'
import type { Check } from './check.js'

/** The PNG files that the program wrote. A test that expects nothing yet is offered them all. */
export const imagesCheck: Check = {
  judge: (context, { run }) => {
    if (!run) return NOTHING
    if (hasNoExpectations(context.test)) return combined(...[...run.images].map(proposeImage))
    return combined(
      ...expectedImages(context.test.files).map((name) => checkImage(context, name, run.images.get(name)))
    )
  }
}

function proposeImage([name, content]: [string, Buffer]): Outcome {
  return typeof decodeImage(content) === 'object' ? wished({ expectation: `${name}.expected`, content }) : NOTHING
}

function checkImage({ test, locate, redactor }: AttemptContext, name: string, bytes: Buffer | undefined): Outcome {
  const expectation = `${name}.expected`
  const saved = savedExpectation(test, expectation)
  if (!saved || bytes?.equals(saved)) return NOTHING
  const location = locate.top
  const actual = bytes && decodeImage(bytes)
  if (!bytes || typeof actual !== 'object') {
    const reason =
      typeof actual === 'string' ? `${name} cannot be compared: ${actual}.` : `The program wrote no ${name}.`
    return failed({ kind: 'image', location, reason, output: '' }, name)
  }
  const expected = decodeImage(saved)
  const difference =
    typeof expected === 'string' ? `The expectation cannot be read: ${expected}.` : imageDifference(expected, actual)
  if (difference === undefined) return NOTHING
  const file = expectationName(test, expectation)
  const canBeShown =
    typeof expected !== 'string' && (redactor.secretIn(saved) ?? redactor.secretIn(bytes)) === undefined
  const images = canBeShown ? { expected: sha256(saved), actual: sha256(bytes) } : undefined
  return combined(
    { ...NOTHING, attachments: images ? [saved, bytes] : [] },
    kept({ [name]: bytes }),
    wished({ expectation, content: bytes }),
    failed(
      { kind: 'snapshot', location, file, diff: [], notes: [difference], findings: [], images },
      imageIdentity(actual)
    )
  )
}
