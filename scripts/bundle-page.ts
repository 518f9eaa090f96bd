import * as path from 'node:path'
import { build } from 'esbuild'
import type { Assets } from '../src/report/html/page.js'
import { licencesOf } from './bundle-licences.js'

const browser = path.join(import.meta.dirname, '../src/report/html/browser')

async function bundled(entry: string): Promise<{ text: string; sources: string[] }> {
  const options = { bundle: true, metafile: true, write: false, target: 'es2023' } as const
  const { outputFiles, metafile } = await build({ ...options, absWorkingDir: browser, entryPoints: [entry] })
  return { text: outputFiles[0].text, sources: Object.keys(metafile.inputs).map((file) => path.resolve(browser, file)) }
}

/** The script and styles of report.html. Every page is a copy of the script's libraries, so it has their licences. */
export async function buildPage(): Promise<Assets & { sources: string[] }> {
  const [script, styles] = await Promise.all([bundled('index.ts'), bundled('styles/index.css')])
  return { script: `/*\n${licencesOf(script.sources)}*/\n${script.text}`, styles: styles.text, sources: script.sources }
}
