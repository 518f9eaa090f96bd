import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { printableLine } from '../../common/printable.js'
import type { ContentStore } from '../../model/content-store.js'
import type { RenderInput } from '../markdown/summary.js'
import { contentsOf } from './contents.js'
import { embeddedJson, exactJson } from './size-budget.js'

export interface Assets {
  script: string
  styles: string
}

/** scripts/bundle-page.ts builds these from browser/, and puts them beside each bundle. */
export function bundledAssets(): Assets {
  const folder = path.dirname(fileURLToPath(import.meta.url))
  const [script = '', styles = ''] = ['js', 'css'].map((type) =>
    fs.readFileSync(path.join(folder, `page.${type}`), 'utf8')
  )
  return { script, styles }
}

/** The page as one file. Its security policy lets it load nothing, and run only its own script. */
export function renderPage(input: RenderInput, store: ContentStore, { script, styles }: Assets): string {
  const { data, images, commands } = contentsOf(input, store)
  const title = printableLine(data.verdict.words).replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`)
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(styles)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'"
  ]
  // No referrer, because an artifact is served from an address that holds its signature.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
<body>
<noscript><h1>${title}</h1><p>The rest needs JavaScript. The report folder has it in summary.md too.</p></noscript>
<script type="application/json" id="data">${embeddedJson(data)}</script>
<script type="application/json" id="images">${embeddedJson(images)}</script>
<script type="application/json" id="commands">${exactJson(commands)}</script>
<script>${script}</script>
</html>
`
}

/** A browser hashes the text after it has turned every line end into LF. */
function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`
}
