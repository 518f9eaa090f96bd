import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { Redactor } from '../../src/common/redactor.js'
import { fatalReport, withoutChanges } from '../../src/pipeline/fatal-report.js'
import { groupSections } from '../../src/report/markdown/group-sections.js'
import { JOB_SUMMARY_BYTES, type RenderInput, renderSummary } from '../../src/report/markdown/summary.js'
import { TestLinks } from '../../src/report/markdown/test-links.js'
import { rendered } from '../report/rendered.js'
import { expectTexts, goTo, type Open, pageOf } from './browser.js'
import { imagesPage, troubledRun } from './samples.js'

/** Each paragraph, cell, label and line of code in the summary, but for those of its groups. */
function saidBySummary(input: RenderInput): string[] {
  const all = { groups: Infinity, examples: 4, everyDiff: true, items: Infinity }
  const groups = groupSections(input.groups, new TestLinks(input.report, input.repositoryUrl), all)
  const summary = renderSummary(input, JOB_SUMMARY_BYTES).replace(groups, '')
  const { lines, fences } = rendered(summary)
  const labels = summary.match(/(?<=<summary>).*(?=<\/summary>)/g) ?? []
  const [verdict, ...others] = lines.map((line) => line.replace(/^\[!\w+\]/, ''))
  return [verdict.replace(/^\S+ /, ''), ...others, ...labels, ...fences.flatMap((fence) => fence.split('\n'))]
}

async function unfold(page: Page): Promise<void> {
  await page.evaluate(() => {
    const opened = [...document.querySelectorAll('details')].map(
      (details) => new Promise((done) => Object.assign(details, { ontoggle: done, open: true }))
    )
    return Promise.all(opened).then(() => undefined)
  })
}

const troubled = troubledRun()
const RUNS: Record<string, RenderInput> = {
  'ended badly': troubled,
  'committed its changes': { ...troubled, acceptance: { ...troubled.acceptance, commit: 'c'.repeat(40) } },
  'wrote its changes': { ...troubled, acceptance: { ...troubled.acceptance, written: true } },
  'could not be set up': withoutChanges(fatalReport('No SDK.\nInstall one.', new Redactor({}), {}), 'tests')
}

export function outlineTests(open: Open): void {
  it.each(Object.entries(RUNS))('says all that the summary says of a run that %s', async (_, input) => {
    const page = await open(pageOf(input), 'view=run')
    await unfold(page)
    const [text, said] = [(await page.locator('.top, main').allTextContents()).join('\n'), saidBySummary(input)]
    expect(said.length).toBeGreaterThan(2)
    expect(said.filter((words) => !text.includes(words))).toEqual([])
    expect(await page.locator('.proportions .missing').count()).toBe(1)
  })

  it('shows at once what a reviewer must not miss, and counts in one unit', async () => {
    const page = await open(pageOf(troubled))
    const top = await page.locator('.top').innerText()
    for (const words of ['not tested', '7 tests left out', '1 known failure', 'Pull request #8', 'not posted', 'SDK'])
      expect(top).toContain(words)
    expect(top).toContain('A test counts once for each of its targets: 12 tests in 10 folders')
    await expectTexts(page, '.legend', [
      '8 failed',
      '1 passed',
      '1 known to fail',
      '1 skipped',
      '1 unfinished',
      '8 missing'
    ])
    expect(await page.locator('.proportions :is(.missing, .unfinished)').count()).toBe(2)
    await expectTexts(page, '.index .count', ['8', '1', '1', '1', '1', '4'])
    expect(await page.locator('h2').last().textContent()).toContain('in 4 tests')
  })

  it('folds a stack, draws a tab against spaces, and places a diagnostic in a library', async () => {
    const page = await open(pageOf(troubled))
    expect(await page.locator('.broken .output').textContent()).toMatch(/visit0[^]*visit5\(\)$/)
    await page.getByText('54 more lines').click()
    await page.getByText('visit59').waitFor()
    await expectTexts(page, ':is(del .tab, ins .spaces)', ['\t', '    '])
    await page.getByText('lib/list.ghul: 41,5..41,9: shadows a field').last().waitFor()
  })

  it('has no view that axe finds fault with, in light or in dark', async () => {
    const faults: string[] = []
    const views = {
      [pageOf(troubled)]: ['view=changes', 'view=tests', 'view=run', 'test=t/crashes'],
      [imagesPage()]: ['test=t/taller']
    }
    for (const [file, hashes] of Object.entries(views)) {
      const page = await open(file)
      await page.evaluate(axe.source)
      await page.getByRole('button', { name: 'Accept', exact: true }).first().click()
      await page.getByRole('button', { name: 'Reject' }).last().click()
      for (const hash of hashes) {
        await goTo(page, hash)
        if (hash === 'view=run') await unfold(page)
        await page.locator('.loading').waitFor({ state: 'detached' })
        // Only colours differ between the schemes.
        for (const [colorScheme, options] of [
          ['light', {}],
          ['dark', { runOnly: ['color-contrast', 'link-in-text-block'] }]
        ] as const) {
          await page.emulateMedia({ colorScheme })
          const settings = JSON.stringify({ ...options, resultTypes: ['violations'], preload: false })
          const found = await page.evaluate<axe.Result[]>(`axe.run(${settings}).then((all) => all.violations)`)
          faults.push(
            ...found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${hash} ${colorScheme} ${id} ${html}`))
          )
        }
      }
    }
    expect(faults).toEqual([])
  })
}
