import path from 'node:path'
import { unique } from '../../common/collections.js'
import { ancestors } from '../../common/paths.js'
import { splitWords } from '../../common/text.js'
import { onPath } from '../../toolchain/files-behind.js'

/** What makes a folder a published compiler. */
const PUBLISHED = ['ghul.dll', 'ghul', 'ghul.exe']

/** In or above a suite, these decide what every test is built with. */
const SETTINGS = [
  'ghul-test.json',
  'global.json',
  'dotnet-tools.json',
  '.config/dotnet-tools.json',
  'Directory.Build.props',
  'Directory.Build.targets',
  'Directory.Packages.props',
  ...PUBLISHED.map((name) => `publish/${name}`)
]

/** The files in and above these folders that choose the toolchain. They need not exist. */
export function settingsFilesAbove(folders: string[]): string[] {
  return unique(folders.flatMap(ancestors)).flatMap((folder) => SETTINGS.map((name) => path.join(folder, name)))
}

/** Every file that a text in these settings could name, at any depth, so that a new setting needs no entry here. */
export function filesNamedIn(value: unknown, folder: string): string[] {
  if (typeof value === 'object' && value) return Object.values(value).flatMap((each) => filesNamedIn(each, folder))
  if (typeof value !== 'string') return []
  const named = unique([value, ...splitWords(value)]).map((word) => path.resolve(folder, word.replace(/^!?@/, '')))
  return [
    ...named,
    ...named.flatMap((file) => PUBLISHED.map((name) => path.join(file, name))),
    ...splitWords(value).flatMap(onPath)
  ]
}
