import fs from 'node:fs'
import path from 'node:path'
import { unique } from '../../common/collections.js'
import { listFolder } from '../../common/files.js'
import { ancestors, isWithin } from '../../common/paths.js'
import type { WatchedSuite } from './suite.js'

/** In or above a suite, these decide what every test is built with. */
const SETTINGS = [
  'ghul-test.json',
  'global.json',
  'dotnet-tools.json',
  '.config/dotnet-tools.json',
  'Directory.Build.props',
  'Directory.Build.targets',
  'Directory.Packages.props',
  'publish/ghul.dll'
]

/**
 * Tells when the compiler or its settings have changed. It compares the files rather than wait for events,
 * because a rebuild may replace their whole folder, and a run must know for certain that its servers are current.
 */
export class ToolchainFiles {
  private readonly stamps = new Map<string, string>()

  /** A file stays on the list for good, so that a compiler that is removed is noticed when it comes back. */
  include(files: string[]): void {
    for (const file of files) if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file))
  }

  /** The files that differ since this was last asked. */
  takeChanged(): string[] {
    return [...this.stamps].flatMap(([file, before]) => {
      const now = stampOf(file)
      this.stamps.set(file, now)
      return now === before ? [] : file
    })
  }
}

/** The files that choose the toolchain, which are known even when it cannot be set up. */
export function toolchainSettingsFiles(suite: WatchedSuite): string[] {
  const { settings, configuration } = suite
  const { root, workingDirectory, compiler } = settings
  const parents = unique(suite.casesOf(suite.tests).map(({ folder }) => path.dirname(folder)))
  const folders = unique([workingDirectory, ...parents].flatMap(ancestors)).filter((each) => isWithin(root, each))
  const configured = typeof configuration.compiler === 'object' ? configuration.compiler : {}
  const compilers = [
    compiler && path.resolve(workingDirectory, compiler.value),
    ...[configured.publish, configured.path].map((each) => each && path.resolve(configuration.folder, each))
  ]
  return [
    ...unique([...folders, configuration.folder]).flatMap((folder) => SETTINGS.map((name) => path.join(folder, name))),
    ...compilers.flatMap((file) => (file ? [file, path.join(file, 'ghul.dll')] : []))
  ]
}

function stampOf(file: string): string {
  try {
    if (!fs.statSync(file).isFile()) return ''
    // An assembly loads those beside it, and an executable may only be the launcher of one.
    const folder = path.dirname(file)
    const isDotnet = file.endsWith('.dll') || fs.existsSync(`${file.replace(/\.exe$/, '')}.dll`)
    const beside = isDotnet ? listFolder(folder).filter((name) => name.endsWith('.dll')) : []
    const stats = [file, ...beside.map((name) => path.join(folder, name))].map((each) => fs.statSync(each))
    return stats.map(({ ino, size, mtimeMs }) => `${ino} ${size} ${mtimeMs}`).join()
  } catch {
    return ''
  }
}
