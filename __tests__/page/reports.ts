import { PNG } from 'pngjs'
import { planCapture, acceptanceOf } from '../../src/report/capture-plan.js'
import type { Failure } from '../../src/model/failure.js'
import type { Report } from '../../src/model/report.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import type { RenderInput } from '../../src/report/markdown/summary.js'
import { crash, differs, reportOf, result, reworded } from '../report/reports.js'

/** What the action hands to the page. Every test that has only changed snapshots counts as acceptable. */
export function inputOf(report: Report): RenderInput {
  const changed = report.tests.filter(({ failures }) => failures[0]?.kind === 'snapshot').map(({ path }) => path)
  const isRefused = new Set(
    report.tests.filter(({ failures }) => failures[0]?.kind === 'crash').map(({ path }) => path)
  )
  const refusals = acceptanceOf(planCapture(report, false)).refusals.filter(({ test }) => isRefused.has(test))
  const acceptance = { accepted: changed, refusals, hasPatch: false, written: false }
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

/** 15,000 tests, of which 1,500 fail: by a crash, a reworded error, or a 50-line diff of their own. */
export function largeReport(): Report {
  const lines = (sign: string, index: number) =>
    Array.from(
      { length: 25 },
      (_, line) => `${sign}line ${line} of the output holds the value ${sign === '+' ? index : 0}`
    )
  const failure = (index: number): Failure => {
    if (index % 300 === 0) return crash('at Compiler.visit()\n'.repeat(100))
    if (index % 20 === 0) return reworded(`cannot find the name n${index}`, `symbol not found: n${index}`)
    return differs(['@@ -1,25 +1,25 @@', ...lines('-', index), ...lines('+', index)])
  }
  return reportOf(
    Array.from({ length: 15_000 }, (_, index) =>
      result(`integration-tests/suite-${index % 7}/case-${index}`, ...(index % 10 === 0 ? [failure(index)] : []))
    )
  )
}
