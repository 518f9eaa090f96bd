import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import * as path from 'node:path'

/** The file, beside the bundles, that holds the fingerprint of what they were built from. */
export const FINGERPRINT_FILE = 'inputs.sha256'

/** Every file of a project that decides its bundles, by relative path with forward slashes. */
export function bundleInputs(project: string): string[] {
  const below = (folder: string) =>
    fs
      .readdirSync(path.join(project, folder), { recursive: true, encoding: 'utf8' })
      .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`)
  return [
    ...below('src').filter((file) => /\.(ts|css|json)$/.test(file)),
    ...below('scripts').filter((file) => /^scripts\/bundle.*\.ts$/.test(file)),
    ...['package.json', 'package-lock.json', 'tsconfig.json']
  ].sort()
}

export function fingerprint(project: string): string {
  const contents = bundleInputs(project).map((file) => [file, fs.readFileSync(path.join(project, file), 'utf8')])
  return `${createHash('sha256').update(JSON.stringify(contents)).digest('hex')}\n`
}

/** Whether a project's dist/ was built from its source as it is now. */
export function isDistCurrent(project: string): boolean {
  const file = path.join(project, 'dist', FINGERPRINT_FILE)
  return fs.existsSync(file) && fs.readFileSync(file, 'utf8') === fingerprint(project)
}
