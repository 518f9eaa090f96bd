// Builds both entry points with ncc, into dist/ or the folder given.
import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { createRequire } from 'node:module'
import * as path from 'node:path'
import { promisify } from 'node:util'

const root = path.join(import.meta.dirname, '..')
const target = path.resolve(process.argv[2] ?? path.join(root, 'dist'))
const ncc = createRequire(import.meta.url).resolve('@vercel/ncc/dist/ncc/cli.js')

async function bundle(entry: string): Promise<void> {
  const folder = path.join(target, entry)
  fs.rmSync(folder, { recursive: true, force: true })
  const options = ['--out', folder, '--license', 'licenses.txt', '--transpile-only', '--no-cache', '--quiet']
  await promisify(execFile)(process.execPath, [ncc, 'build', `src/${entry}/index.ts`, ...options], { cwd: root })
}

await Promise.all(['action', 'cli'].map(bundle))
