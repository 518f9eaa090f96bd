// Builds both entry points with ncc, and the page's script and styles beside each, into dist/ or the folder given.
import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { createRequire } from 'node:module'
import * as path from 'node:path'
import { promisify } from 'node:util'
import { fingerprint, FINGERPRINT_FILE } from './bundle-inputs.js'
import { licencesOf } from './bundle-licences.js'
import { buildPage } from './bundle-page.js'

const root = path.join(import.meta.dirname, '..')
const target = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js')
// Taken first, so that an edit during the build leaves the bundles marked as stale.
const builtFrom = fingerprint(root)
const page = await buildPage()

/** What webpack's statistics say of a module. One that was joined from several lists them. */
interface Module {
  nameForCondition?: string
  modules?: Module[]
}

function filesIn({ nameForCondition: file, modules = [] }: Module): string[] {
  return [...(file ? [file] : []), ...modules.flatMap(filesIn)]
}

async function bundle(entry: string): Promise<void> {
  const folder = path.join(target, entry)
  const statistics = path.join(folder, 'statistics.json')
  fs.rmSync(folder, { recursive: true, force: true })
  const options = ['--out', folder, '--stats-out', statistics, '--transpile-only', '--no-cache', '--quiet']
  await promisify(execFile)(process.execPath, [ncc, 'build', `src/${entry}/index.ts`, ...options], { cwd: root })

  // ncc's own --license misses the packages that webpack joins into one module.
  const sources = [...filesIn(JSON.parse(fs.readFileSync(statistics, 'utf8'))), ...page.sources]
  const beside = { 'licenses.txt': licencesOf(sources), 'page.js': page.script, 'page.css': page.styles }
  for (const [name, text] of Object.entries(beside)) fs.writeFileSync(path.join(folder, name), text)
  fs.rmSync(statistics)
}

fs.rmSync(path.join(target, FINGERPRINT_FILE), { force: true })
await Promise.all(['action', 'cli'].map(bundle))
fs.writeFileSync(path.join(target, FINGERPRINT_FILE), builtFrom)
