import { launch } from 'puppeteer-core'
import { findBrowser } from './chromium.js'

export const FIREFOX =
  process.env.GHUL_TEST_FIREFOX ||
  findBrowser(
    ['firefox-esr', 'firefox'],
    ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:\\Program Files\\Mozilla Firefox\\firefox.exe']
  )

export const NO_FIREFOX = 'No Firefox was found. Install it, or name it in GHUL_TEST_FIREFOX.'

/** In the dark scheme. Playwright needs a Firefox of its own, so Puppeteer drives this one. */
export function launchFirefox() {
  // No name resolves and no proxy is used, so the browser's own services reach nothing.
  const extraPrefsFirefox = {
    'network.dns.disabled': true,
    'network.proxy.type': 0,
    'layout.css.prefers-color-scheme.content-override': 0
  }
  return launch({ browser: 'firefox', executablePath: FIREFOX, extraPrefsFirefox, timeout: 120_000 })
}
