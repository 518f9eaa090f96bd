import * as fs from 'node:fs'
import * as path from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe'
]

const onPath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))

/** The machine's own browser, if it has one. None is downloaded. */
export const CHROMIUM = process.env.GHUL_TEST_CHROMIUM || [...onPath, ...INSTALLED].find((file) => fs.existsSync(file))

export const NO_CHROMIUM = 'No Chromium was found. Install it, or name it in GHUL_TEST_CHROMIUM.'

export function launchChromium() {
  if (!CHROMIUM) throw new Error(NO_CHROMIUM)
  return chromium.launch({ executablePath: CHROMIUM })
}
