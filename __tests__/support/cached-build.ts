import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { fileURLToPath } from 'node:url'

export const PROJECT = path.resolve(fileURLToPath(new URL('../..', import.meta.url)))
export const CACHE = path.join(PROJECT, '.cache')

export function filesBelow(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile())
}

/** The folder that `build` fills from these files. It is built again only when one of them changes. */
export function cachedBuild(name: string, inputs: string[], build: (folder: string) => void): string {
  const hash = createHash('sha256')
  for (const file of inputs.toSorted()) hash.update(path.relative(PROJECT, file)).update(fs.readFileSync(file))
  const folder = path.join(CACHE, name, hash.digest('hex').slice(0, 16))
  if (fs.existsSync(folder)) return folder

  fs.mkdirSync(path.dirname(folder), { recursive: true })
  const staging = fs.mkdtempSync(`${folder}-`)
  try {
    build(staging)
    fs.renameSync(staging, folder)
  } catch (error) {
    // Another process may have finished the same build first.
    if (!fs.existsSync(folder)) throw error
  } finally {
    fs.rmSync(staging, { recursive: true, force: true })
  }
  return folder
}
