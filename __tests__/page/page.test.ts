import * as path from 'node:path'
import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import type { DiagnosticChange } from '../../src/model/failure.js'
import { crash, differs, reportOf, result, reworded, skipped } from '../report/reports.js'
import { runCli } from '../support/run-cli.js'
import { scratch } from '../support/scratch.js'
import { copiedBy, expectTexts, goTo, inChromium, pageOf, press } from './browser.js'
import { imageTests } from './images.js'
import { outlineTests } from './outline.js'
import { largeReport } from './reports.js'
import { reviewTests } from './review.js'

const COMMIT = 'c'.repeat(40)
const DIFF = [
  '@@ -7,32 +7,3 @@',
  ' same',
  '-the total is 12 metres',
  '\\ 29 more removed lines',
  '+the total is 13 metres',
  ' end'
]
const UNKNOWN: DiagnosticChange = {
  change: 'new',
  location: { path: 'test.ghul', line: 4, column: 9, endColumn: 13 },
  source: { line: 3, lines: ['entry() is', '    say(wrold);', 'si'] },
  after: { position: 'test.ghul: 4,9..4,14', message: 'symbol not found: wrold' }
}
const TESTS = [
  result('s/parse/fine'),
  ...['one', "it's two", 'three'].map((name) =>
    result(`s/parse/${name}`, reworded(`cannot find a name`, `cannot see a name`))
  ),
  result('s/run/broken', crash('stack trace')),
  { ...result('s/run/sum'), target: 'dotnet' as const },
  { ...result('s/run/sum', differs(DIFF)), target: 'wasm' as const },
  result('s/run/typo', differs([], 'err.expected', [UNKNOWN])),
  skipped('s/run/off', 'it is disabled')
]
const report = reportOf(TESTS, { commit: COMMIT })
const sample = pageOf({
  ...report,
  selection: { ...report.selection, workingDirectory: 's', options: ['--config', 'ci'] }
})

const containing = (...texts: string[]) => texts.map((text) => expect.stringContaining(text))
const focused = (page: Page) => page.evaluate('document.activeElement.textContent')

inChromium('report.html', (open) => {
  // These are in files of their own, and share this one browser.
  for (const tests of [imageTests, reviewTests, outlineTests]) tests(open)

  it('opens on the verdict and the groups, with changed words and columns marked', async () => {
    const page = await open(sample)
    await expectTexts(page, 'h1', ['6 of 8 ghūl tests failed'])
    await expectTexts(
      page,
      'h2',
      containing('broken: crashed', 'sum: ', 'typo: new error', 'The same change in 3 tests')
    )
    await expectTexts(page, 'mark', ['12', '13', 'find', 'see'])
    await expectTexts(page, '.source u', ['wrold'])
    await expectTexts(page, '.card:has(.source) .line', containing('entry', 'say(wrold);', 'symbol not found', 'si'))
    expect(await page.getByRole('link', { name: 'test.ghul:4' }).getAttribute('href')).toBe(
      `http://github.localhost/ghul/sample/blob/${COMMIT}/s/run/typo/test.ghul#L4`
    )
    await page.getByRole('button', { name: 'Show 2 more changes' }).click()
    await expectTexts(page, 'ins mark', ['13', 'see', 'see', 'see'])
  })

  it('shows a diff unified or side by side, numbered past the lines that it lacks', async () => {
    const page = await open(sample, 'test=s/run/sum[wasm]')
    const boxes = () => Promise.all(['.removed', '.added'].map((line) => page.locator(line).boundingBox()))
    const [above, below] = await boxes()
    expect(below?.x).toBe(above?.x)
    await page.getByRole('button', { name: 'Side by side' }).click()
    await page.locator('.side-by-side').waitFor()
    const [left, right] = await boxes()
    expect(right?.y).toBe(left?.y)
    expect(right?.x).toBeGreaterThan(left?.x ?? Infinity)
    await expectTexts(page, '.same .number', ['7', '7', '38', '9'])
  })

  it('searches and filters, and keeps that in the address', async () => {
    const page = await open(sample)
    await page.getByRole('searchbox').fill('METRES sum')
    await expectTexts(page, 'h2', containing('sum: '))
    await page.getByRole('searchbox').fill('no such words')
    await page.getByRole('link', { name: 'Clear the filters' }).click()
    await page.getByLabel('Status', { exact: true }).selectOption('passed')
    await expectTexts(page, '.rows a', ['s/parse/fine', 's/run/sum[dotnet]'])
    await page.getByLabel('Suite').selectOption('s/run')
    await page.reload()
    await expectTexts(page, '.rows a', ['s/run/sum[dotnet]'])
    await page.getByLabel('Status', { exact: true }).selectOption('')
    await page.getByLabel('Target').selectOption('wasm')
    await expectTexts(page, '.rows a', ['s/run/sum[wasm]'])
    await page.getByRole('link', { name: 'Run', exact: true }).click()
    await expectTexts(
      page,
      'tr',
      containing('Suite', 's/parsedotnet130', 's/rundotnet121', 's/runwasm010', 'Totalall261')
    )
  })

  it('copies the commands of a group, and none that accepts a crash', async () => {
    const page = await open(sample)
    const copyFrom = (card: string, verb: string) =>
      page.locator('.card', { hasText: card }).getByRole('button', { name: `Copy ${verb} command` })
    expect(await copyFrom('crashed', 'accept').count()).toBe(0)
    expect(await copiedBy(page, copyFrom('crashed', 'run'))).toBe('cd s; ghul-test --config ci run/broken')
    const id = await page.locator('.title code').last().textContent()
    const accept = `cd s; ghul-test capture --accept ${id} --config ci "parse/it's two" parse/one parse/three`
    expect(await copiedBy(page, copyFrom('same change', 'accept'))).toBe(accept)

    await page.getByRole('searchbox').fill('three')
    await expectTexts(page, '.card header p', ['1 of its 3 tests match the filters. Accepting takes them all.'])
    expect(await copiedBy(page, copyFrom('same change', 'run'))).toBe('cd s; ghul-test --config ci parse/three')
    await page.evaluate("Object.defineProperty(navigator, 'clipboard', { value: undefined })")
    await copyFrom('same change', 'accept').click()
    expect(await page.locator('dialog textarea').inputValue()).toBe(accept)
  })

  it('runs the original patterns where a command could not name the tests', async () => {
    const page = await open(pageOf({ ...report, selection: { ...report.selection, workingDirectory: '../out' } }))
    expect(await copiedBy(page, page.locator('.card .run').first())).toBe('cd ../out; ghul-test t')
  })

  it('works by keyboard, and comes back from a test to where it was', async () => {
    const page = await open(sample, 'view=tests')
    await press(page, '/', ...'run/')
    await expectTexts(page, '.rows a', containing('broken', 'sum[wasm]', 'typo', 'off', 'sum[dotnet]'))
    await press(page, 'Enter', 'j', 'j', 'j', 'k', 'Enter')
    await expectTexts(page, 'h2', ['s/run/typo'])
    expect(page.url()).toContain('test=s/run/typo')
    await press(page, 'Escape')
    await expect.poll(() => focused(page)).toBe('s/run/typo')
  })

  it('fits a phone in every view, and follows the colour scheme', async () => {
    const page = await open(sample, '', { viewport: { width: 320, height: 640 } })
    await page.locator('.index a').last().click()
    await expectTexts(page, 'h2', containing('The same change'))
    expect((await page.locator('.index [aria-current]').boundingBox())?.x).toBeLessThan(320)
    for (const hash of ['view=changes', 'view=tests', 'view=run', 'test=s/run/typo']) {
      await goTo(page, hash)
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320)
    }
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor')
    expect(await background()).toBe('rgb(246, 246, 249)')
    await page.emulateMedia({ colorScheme: 'dark' })
    expect(await background()).toBe('rgb(17, 17, 23)')
  })

  it("keeps a test's text as text, and has a policy that would stop it if it were not", async () => {
    const text = '</script></title><!--<script><img src=x onerror=alert(1)> &amp; \x1b[2J\u202e\ud800'
    const shown = '</script></title><!--<script><img src=x onerror=alert(1)> &amp; ⟨U+001B⟩[2J⟨U+202E⟩⟨U+D800⟩'
    const tests = [result(`t/${text}`, crash(text), differs([`-${text}`, '+other']))]
    const toolchain = [{ name: text, value: text, reason: text }]
    const page = await open(pageOf(reportOf(tests, { commit: COMMIT, problems: [text], toolchain })))
    await expectTexts(page, ':is(.problem, .output, del)', [shown, shown, shown])
    await page.locator('.test-name').first().click()
    await expectTexts(page, 'h2', [`t/${shown}`])
    expect(await page.locator('img').count()).toBe(0)

    await expect(page.evaluate("document.body.innerHTML = '<b>'")).rejects.toThrow('TrustedHTML')
    await page.evaluate("new Image().src = 'beside.png'")
    await expect.poll(() => page.complaints.join()).toContain('img-src data:')
    page.complaints.length = 0
  })

  it('holds all of 15,000 tests, and draws only those in view', async () => {
    const page = await open(pageOf(largeReport()))
    await expectTexts(page, 'h1', ['3,000 of 15,000 ghūl tests failed'])
    expect(await page.locator('.callout').count()).toBe(0)
    await page.getByRole('link', { name: /^Tests/ }).click()
    await expect.poll(() => page.locator('.rows li').count()).toBe(100)
    await page.locator('.rows li').last().scrollIntoViewIfNeeded()
    await expect.poll(() => page.locator('.rows li').count()).toBe(300)
    await page.getByRole('searchbox').fill('value 14990')
    await page.getByRole('link', { name: 'case-14990' }).click()
    await expectTexts(page, 'ins mark', new Array(25).fill('14990'))
  })

  it('is written by the command, also for a report of the first release', async () => {
    const run = await runCli(scratch(), ['merge', path.join(import.meta.dirname, '../report/version-1')])
    const page = await open(path.join(run.reportDir, 'report.html'), 'view=tests')
    await expect.poll(() => page.locator('.rows li').count()).toBe(run.report.tests.length)
    await page.getByRole('link', { name: /^Changes/ }).click()
    await expect.poll(() => page.locator('.diagnostic').count()).toBeGreaterThan(0)
  })
})
