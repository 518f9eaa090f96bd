import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { runCli } from '../support/run-cli.js'
import { png, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { expectTexts, goTo, type Open, press } from './browser.js'
import { imagesPage } from './samples.js'

/** The bounds of what each pane draws in a colour, in fractions of the pane. */
export function boundsOf([red, green, blue]: number[]) {
  return [...document.querySelectorAll('canvas')].map((canvas) => {
    const { width, height } = canvas
    const data = canvas.getContext('2d')?.getImageData(0, 0, width, height).data ?? []
    let bounds: number[] | undefined
    for (let at = 0; at < data.length; at += 4) {
      const distance = Math.abs(data[at] - red) + Math.abs(data[at + 1] - green) + Math.abs(data[at + 2] - blue)
      if (distance > 70 || data[at + 3] < 200) continue
      const [x, y] = [((at / 4) % width) / width, Math.floor(at / 4 / width) / height]
      bounds = [Math.min(bounds?.[0] ?? 1, x), bounds?.[1] ?? y, Math.max(bounds?.[2] ?? 0, x), y]
    }
    return bounds
  })
}

export const OUTLINE = [255, 0, 200]
const CURRENT = [255, 208, 0]

const readout = (page: Page) => page.locator('.readout').textContent()

export function imageTests(open: Open): void {
  it('outlines one changed line of a large image, steps through the regions, and zooms all panes to pixels', async () => {
    const page = await open(imagesPage(), 'test=t/line')
    await expectTexts(page, '.regions', ['2 changed regions'])
    for (const bounds of await page.evaluate(boundsOf, OUTLINE)) expect(bounds?.[1]).toBeCloseTo(0.47, 1)

    await press(page, 'n')
    await expectTexts(page, '.regions', ['Region 1 of 2: 1920×1 at x 0, y 500'])
    await press(page, 'n', '+', '+')
    await expectTexts(page, ':is(.regions, .scale)', ['Region 2 of 2: 1×1 at x 1000, y 900', '6400%'])
    expect(await readout(page)).toBe('x 1000, y 900 expected #ffffff actual #000000')
    await press(page, 'ArrowRight')
    expect(await readout(page)).toBe('x 1001, y 900 expected #ffffff actual #ffffff')

    const [before] = await page.evaluate(boundsOf, CURRENT)
    const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator('canvas').nth(1).boundingBox()) ?? {}
    await page.mouse.move(x + width / 2 - 64, y + height / 2)
    expect(await readout(page)).toContain('x 1000, y 900')
    await page.mouse.down()
    await page.mouse.move(x + width / 2 + 36, y + height / 2)
    await page.mouse.up()
    const after = await page.evaluate(boundsOf, CURRENT)
    for (const bounds of after) expect(bounds?.[0]).toBeCloseTo((before?.[0] ?? NaN) + 100 / width, 1)
    await page.mouse.wheel(0, 500)
    await expectTexts(page, '.scale', ['3200%'])
    await press(page, 'p', 'p', '0')
    await expectTexts(page, '.regions', ['2 changed regions'])
  })

  it('draws and states a change of size, fits a tall image, and slides one image over the other', async () => {
    const page = await open(imagesPage(), 'test=t/taller')
    await expectTexts(page, 'figcaption .quiet', [' 4×2', ' 4×3'])
    await expectTexts(page, '.size', [expect.stringContaining('1 pixel taller')])
    const isHatched = async () => (await page.evaluate(boundsOf, [128, 128, 128])).map((bounds) => !!bounds)
    expect(await isHatched()).toEqual([true, false, true])
    await press(page, 'n')
    expect(await readout(page)).toBe('x 2, y 2 expected none actual #ffffff')

    await goTo(page, 'test=t/dots')
    await expectTexts(page, '.place', ['a.png.expected'])
    await page.getByRole('button', { name: 'Slider' }).click()
    const showsDots = async () => (await page.evaluate(boundsOf, [0, 0, 0]))[2]
    await page.getByRole('slider').press('Home')
    const [left = 0, , right = 0] = (await showsDots()) ?? []
    expect([left < 0.4, right > 0.6]).toEqual([true, true])
    await page.getByRole('slider').press('End')
    expect((await showsDots())?.[0] ?? 1).toBeGreaterThan(0.9)

    await goTo(page, 'test=t/narrow')
    await expectTexts(page, '.regions', ['1 changed region'])
    expect((await page.locator('canvas').first().boundingBox())?.height).toBeLessThan(500)
    await goTo(page, 'test=t/lost')
    await expectTexts(page, '.absent', [expect.stringContaining('is not in this page')])
    expect(await page.locator('canvas').count()).toBe(1)
  })

  it('shows the other image, and the reason, when one is missing or damaged, also after a merge', async () => {
    const saved = { 'a.png.expected': png('ff0000') }
    const tests = scriptedRepository({
      missing: { source: '', ...saved },
      damaged: { source: 'write a.png text', ...saved },
      unreadable: { source: 'png a.png ff0000', 'a.png.expected': 'text' }
    })
    const { reportDir } = await runCli(tests, [], { env: SCRIPTED_ENV })
    const merged = await runCli(tests, ['merge', reportDir])
    const page = await open(`${merged.reportDir}/report.html`)
    for (const [name, side, reason] of [
      ['missing', 'expected', 'The program wrote no a.png'],
      ['damaged', 'expected', 'a.png cannot be compared: it is not a PNG file'],
      ['unreadable', 'actual', 'The expectation cannot be read: it is not a PNG file']
    ]) {
      await goTo(page, `test=integration-tests/${name}`)
      await page.getByRole('img', { name: `The ${side} image` }).hover()
      expect(await readout(page)).toContain(`${side} #ff0000`)
      await expectTexts(page, 'article > p', [`${reason}.`])
    }
  })
}
