import * as fs from 'node:fs'
import * as path from 'node:path'

/** The licence of each package that one of these files belongs to. */
export function licencesOf(files: string[]): string {
  const packages = files.flatMap((file) => /.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file) ?? [])
  const licences = new Set([...new Set(packages)].map(licenceOf))
  return `${[...licences].sort().join(`\n\n${'-'.repeat(80)}\n\n`)}\n`
}

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'))
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
  if (!license && files.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`)
  const texts = files.sort().map((file) => fs.readFileSync(path.join(folder, file), 'utf8'))
  return [`${name} ${version} (${license})`, ...texts].map((text) => text.replaceAll('\r\n', '\n').trim()).join('\n\n')
}
