import { PNG } from 'pngjs'
import { planCapture, acceptanceOf } from '../../src/report/capture-plan.js'
import type { Failure } from '../../src/model/failure.js'
import { sha256 } from '../../src/common/hash.js'
import type { Report, TestResult } from '../../src/model/report.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import type { RenderInput } from '../../src/report/markdown/summary.js'
import { crash, differs, reportOf, result, reworded } from '../report/reports.js'

/** A run proposes a new expectation for each snapshot that differs. */
function withProposal(test: TestResult): TestResult {
  const changes = test.failures
    .filter((failure) => failure.kind === 'snapshot')
    .map(({ file, diff, images }) => ({
      file,
      before: sha256('old'),
      after: sha256(JSON.stringify([diff, images])),
      executable: false
    }))
  const proposal = { changes, linkedSources: [], linkedExpectations: [], age: 'established' as const }
  return changes.length > 0 ? { ...test, proposal } : test
}

/** What the action hands to the page. */
export function inputOf(given: Report): RenderInput {
  const report = { ...given, tests: given.tests.map(withProposal) }
  const acceptance = { ...acceptanceOf(planCapture(report, false)), hasPatch: false, written: false }
  const repositoryUrl = 'http://github.localhost/ghul/sample'
  return { report, groups: groupChanges(report), acceptance, name: 'ghūl tests', notices: [], repositoryUrl }
}

/** A white image with black pixels at these indices. */
export function picture(width: number, height: number, ...black: number[]): Buffer {
  const image = new PNG({ width, height })
  image.data.fill(255)
  for (const index of black) image.data.fill(0, index * 4, index * 4 + 3)
  return PNG.sync.write(image)
}

export const imageDiffers = (expected: string, actual: string): Failure =>
  Object.assign(differs([], 'a.png.expected'), { images: { expected, actual }, notes: [`It differs from ${actual}.`] })

/** 15,000 tests, of which 3,000 fail: by a crash, a reworded error, or a 50-line diff of their own. */
export function largeReport(): Report {
  const lines = (sign: string, index: number) =>
    Array.from(
      { length: 25 },
      (_, line) => `${sign}line ${line} of the output holds the value ${sign === '+' ? index : 0}`
    )
  const failure = (index: number): Failure => {
    if (index % 300 === 0) return crash('at Compiler.visit()\n'.repeat(100))
    if (index % 10 === 5) return reworded(`cannot find the name n${index}`, `symbol not found: n${index}`)
    return differs(['@@ -1,25 +1,25 @@', ...lines('-', index), ...lines('+', index)])
  }
  return reportOf(
    Array.from({ length: 15_000 }, (_, index) =>
      result(`integration-tests/suite-${index % 7}/case-${index}`, ...(index % 5 === 0 ? [failure(index)] : []))
    )
  )
}
