import { toUtf8 } from '../common/read-file.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, savedExpectation } from '../suite/case.js'

const DIAGNOSTIC = /^.*\(\d+,\d+(?:,\d+,\d+)?\): (?:error|warning|info|message)(?: [a-z0-9-]+)?: .*$/gm
const WITHOUT_SLUG = /(?<=\(\d+,\d+(?:,\d+,\d+)?\): (?:error|warning))( ?):/g
// eslint-disable-next-line no-control-regex -- A colour code starts with ESC.
const COLOUR = /\x1b\[[\d;]*m/g

/** A response file or a flag can turn MSBuild's colours on, whatever its environment says. */
export function withoutColours(log: Buffer): Buffer {
  return Buffer.from(log.toString('latin1').replace(COLOUR, ''), 'latin1')
}

/** MSBuild ends each diagnostic with its project, so a direct build does too. */
export function withProjectNamed(log: Buffer, project: string): Buffer {
  const suffix = Buffer.from(` [${project}]`).toString('latin1')
  return Buffer.from(
    log.toString('latin1').replace(DIAGNOSTIC, (line) => line + suffix),
    'latin1'
  )
}

/**
 * Where a diagnostic has no slug, MSBuild writes `error :` and the compiler `error:`. Following the test's
 * expectations in that lets a project pass whichever way it is built.
 */
export function spelledAsExpected(test: Case, log: Buffer): Buffer {
  const [space] = [SNAPSHOTS.errors, SNAPSHOTS.warnings]
    .flatMap((kind) => [
      ...toUtf8(savedExpectation(test, kind.expected) ?? Buffer.alloc(0))
        .toString()
        .matchAll(WITHOUT_SLUG)
    ])
    .map((match) => match[1])
  return space === undefined ? log : Buffer.from(log.toString('latin1').replace(WITHOUT_SLUG, `${space}:`), 'latin1')
}
