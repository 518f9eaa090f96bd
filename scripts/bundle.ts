// Builds both entry points with ncc, into dist/ or the folder given.
import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { createRequire } from 'node:module'
import * as path from 'node:path'
import { promisify } from 'node:util'

const root = path.join(import.meta.dirname, '..')
const target = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js')

/** What webpack's statistics say of a module. One that was joined from several lists them. */
interface Module {
  nameForCondition?: string
  modules?: Module[]
}

function packagesIn({ nameForCondition: file, modules = [] }: Module): string[] {
  const folder = /.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file ?? '')?.[0]
  return [...(folder ? [folder] : []), ...modules.flatMap(packagesIn)]
}

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
  if (!license && files.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`)
  const texts = files.sort().map((file) => fs.readFileSync(path.join(folder, file), 'utf8'))
  return [`${name} ${version} (${license})`, ...texts].map((text) => text.replaceAll('\r\n', '\n').trim()).join('\n\n')
}

async function bundle(entry: string): Promise<void> {
  const folder = path.join(target, entry)
  const statistics = path.join(folder, 'statistics.json')
  fs.rmSync(folder, { recursive: true, force: true })
  const options = ['--out', folder, '--stats-out', statistics, '--transpile-only', '--no-cache', '--quiet']
  await promisify(execFile)(process.execPath, [ncc, 'build', `src/${entry}/index.ts`, ...options], { cwd: root })

  // ncc's own --license misses the packages that webpack joins into one module.
  const packages = new Set(packagesIn(JSON.parse(fs.readFileSync(statistics, 'utf8'))))
  const licences = [...new Set([...packages].map(licenceOf))].sort()
  fs.writeFileSync(path.join(folder, 'licenses.txt'), `${licences.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`)
  fs.rmSync(statistics)
}

await Promise.all(['action', 'cli'].map(bundle))
