import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { FIREFOX, launchFirefox, NO_FIREFOX } from '../support/firefox.js'
import { pageOf } from './browser.js'
import { boundsOf, OUTLINE } from './images.js'
import { imagesPage, troubledRun } from './samples.js'

it('is read, marked and zoomed in Firefox, in the dark and at the width of a phone', async ({
  skip,
  onTestFinished
}) => {
  skip(!FIREFOX, NO_FIREFOX)
  const browser = await launchFirefox()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const complaints: unknown[] = []
  page.on('pageerror', (error) => complaints.push(error))
  const expectText = (selector: string, words: string) =>
    expect.poll(() => page.$eval(selector, (node) => node.textContent), { timeout: 20_000 }).toContain(words)
  const press = async (...keys: Parameters<typeof page.keyboard.press>[0][]) => {
    for (const key of keys) await page.keyboard.press(key)
  }

  const input = troubledRun()
  await page.setViewport({ width: 360, height: 700 })
  await page.goto(pathToFileURL(pageOf(input)).href)
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(17, 17, 23)')
  await press('j', 'j', 'a', 'r')
  await page.reload()
  await expectText('.progress', '2 of 4 groups left 1 accepted, 1 rejected')
  await page.click('.review .accept')
  await expectText('.toast code', `--accept ${input.groups[1].id}`)
  for (const hash of ['view=changes', 'view=tests', 'view=run', 'test=t/crashes']) {
    await page.evaluate(`new Promise((done) => { onhashchange = () => done(); location.hash = '${hash}' })`)
    expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0)
  }

  await page.goto(`${pathToFileURL(imagesPage()).href}#test=t/line`)
  await expectText('.regions', '2 changed regions')
  await expect.poll(async () => (await page.evaluate(boundsOf, OUTLINE)).filter(Boolean)).toHaveLength(3)
  await press('p')
  await expectText('.readout', 'x 1000, y 900 expected #ffffff actual #000000')
  expect(complaints).toEqual([])
})
