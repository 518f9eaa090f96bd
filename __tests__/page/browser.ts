import { Redactor } from '../../src/common/redactor.js'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest'
import { buildPage } from '../../scripts/bundle-page.js'
import { ContentStore } from '../../src/model/content-store.js'
import type { Report } from '../../src/model/report.js'
import { renderPage } from '../../src/report/html/page.js'
import type { RenderInput } from '../../src/report/markdown/summary.js'
import { CHROMIUM, launchChromium, NO_CHROMIUM } from '../support/chromium.js'
import { scratch } from '../support/scratch.js'
import { inputOf } from './reports.js'

const assets = await buildPage()

/** Writes the page of a report, and returns its path. */
export function pageOf(run: Report | RenderInput, store = new ContentStore(scratch(), new Redactor({}))): string {
  return path.join(
    scratch({ 'report.html': renderPage('report' in run ? run : inputOf(run), store, assets) }),
    'report.html'
  )
}

/** `complaints` are the page's errors, and its requests for anything else. A test must leave none. */
export type Open = (
  file: string,
  hash?: string,
  options?: BrowserContextOptions
) => Promise<Page & { complaints: string[] }>

export function inChromium(name: string, tests: (open: Open) => void): void {
  if (!CHROMIUM) process.stderr.write(`Skipping the tests of ${name} in a browser. ${NO_CHROMIUM}\n`)
  describe.skipIf(!CHROMIUM)(name, () => {
    let browser: Browser
    const complaints: string[] = []
    beforeAll(async () => void (browser = await launchChromium()))
    afterAll(() => browser.close())
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()))
      expect(complaints.splice(0)).toEqual([])
    })
    tests(async (file, hash = '', options = {}) => {
      const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'], ...options })
      const url = pathToFileURL(file).href
      page.on('pageerror', (error) => complaints.push(error.message))
      page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()))
      page.on('request', (request) => request.url().startsWith(url) || complaints.push(request.url()))
      await page.goto(`${url}#${hash}`)
      return Object.assign(page, { complaints })
    })
  })
}

/** Waits for the visible elements that match to have these texts. */
export function expectTexts(page: Page, selector: string, texts: unknown[]): Promise<void> {
  return expect.poll(() => page.locator(`${selector}:visible`).allTextContents(), { timeout: 20_000 }).toEqual(texts)
}

export async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key)
}

export async function goTo(page: Page, hash: string): Promise<void> {
  await page.evaluate(`new Promise((done) => { onhashchange = () => done(); location.hash = '${hash}' })`)
}

/** What a button puts on the clipboard. */
export async function copiedBy(page: Page, button: Locator): Promise<string> {
  const clipboard = () => page.evaluate<string>('navigator.clipboard.readText()')
  await page.evaluate("navigator.clipboard.writeText('')")
  await button.click()
  await expect.poll(clipboard, { timeout: 20_000 }).not.toBe('')
  return clipboard()
}
