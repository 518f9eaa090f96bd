import * as fs from 'node:fs'
import * as path from 'node:path'
import { chromium } from 'playwright-core'

/** The machine's own browser, if it has one. None is downloaded. */
export function findBrowser(names: string[], installed: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter)
  const onPath = folders.flatMap((folder) => names.map((name) => path.join(folder, name)))
  return [...onPath, ...installed].find((file) => fs.existsSync(file))
}

export const CHROMIUM =
  process.env.GHUL_TEST_CHROMIUM ||
  findBrowser(
    ['chromium', 'chromium-browser', 'google-chrome'],
    [
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe'
    ]
  )

export const NO_CHROMIUM = 'No Chromium was found. Install it, or name it in GHUL_TEST_CHROMIUM.'

export function launchChromium() {
  if (!CHROMIUM) throw new Error(NO_CHROMIUM)
  // No name resolves, so the browser's own services reach nothing.
  return chromium.launch({
    executablePath: CHROMIUM,
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND']
  })
}
