import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder } from './files.js'

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder)
  return parent === folder ? [folder] : [folder, ...ancestors(parent)]
}

export function findFileUpward(folder: string, name: string): string | undefined {
  return ancestors(folder)
    .map((each) => path.join(each, name))
    .find(isFile)
}

export function findCheckout(folder: string): string | undefined {
  return ancestors(folder).find((each) => fs.existsSync(path.join(each, '.git')))
}

export function toPosix(file: string): string {
  return file.replaceAll(path.sep, '/')
}

export function relativePosix(from: string, to: string): string {
  return toPosix(path.relative(from, to)) || '.'
}

export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file)
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative)
}

export function realPath(file: string): string {
  return fs.realpathSync.native(file)
}

/** For each pattern that is no exclusion, the real folder that its search starts from. */
export function searchedFolders(patterns: string[], workingDirectory: string): string[] {
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => ancestors(path.resolve(workingDirectory, pattern)).find(isFolder) ?? [])
    .map(realPath)
}
