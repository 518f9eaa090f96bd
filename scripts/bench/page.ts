// Times report.html in Chromium, for 15,000 made-up tests of which 3,000 fail.
import { Redactor } from '../../src/common/redactor.js'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import { inputOf, largeReport } from '../../__tests__/page/reports.js'
import { launchChromium } from '../../__tests__/support/chromium.js'
import { scratch } from '../../__tests__/support/scratch.js'
import { ContentStore } from '../../src/model/content-store.js'
import { renderPage } from '../../src/report/html/page.js'
import { buildPage } from '../bundle-page.js'

const ROUNDS = 5
const PAINTED = 'new Promise((done) => requestAnimationFrame(() => setTimeout(done)))'

const times: Record<string, number[]> = { write: [], open: [], search: [] }
async function timed(name: string, work: () => unknown): Promise<void> {
  const started = performance.now()
  await work()
  times[name].push(performance.now() - started)
}

const [input, assets, browser] = [inputOf(largeReport()), await buildPage(), await launchChromium()]
let html = ''
for (let round = 0; round < ROUNDS; round++) {
  await timed('write', () => (html = renderPage(input, new ContentStore(scratch(), new Redactor({})), assets)))
  const url = pathToFileURL(path.join(scratch({ 'report.html': html }), 'report.html')).href
  const page = await browser.newPage()
  await timed('open', () => page.goto(url).then(() => page.evaluate(PAINTED)))
  await timed('search', async () => {
    await page.getByRole('searchbox').fill('value 14990')
    await page.locator('.change', { hasText: 'case-14990' }).waitFor()
  })
  await page.close()
}
await browser.close()

console.log(`size: ${(Buffer.byteLength(html) / 2 ** 20).toFixed(1)} MiB`)
for (const [name, all] of Object.entries(times))
  console.log(`${name}: ${Math.round(all.sort((a, b) => a - b)[ROUNDS >> 1])} ms, the median of ${ROUNDS}`)
