import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder, isLink, listFolder } from '../../common/files.js'
import { mayHoldProject, projectNamesIn } from '../../suite/project-folders.js'
import { type SetUp, shownPath } from '../set-up-context.js'

const PROJECT = /\.(ghul|cs)proj$/
const SOURCE = /\.(ghul|cs)(proj)?$/

/** Warns if the compiler is in a publish folder beside its project, and one of its sources was saved later. */
export function warnIfStale({ settings, log }: SetUp, compilerFile: string): void {
  const publish = path.dirname(compilerFile)
  const project = path.dirname(publish)
  // In CI, a file's time is that of its checkout or of an archive.
  if (settings.inCi || path.basename(publish) !== 'publish') return
  if (!listFolder(project).some((name) => PROJECT.test(name))) return
  const published = Math.max(...listFolder(publish).map((name) => savedAt(path.join(publish, name))))
  const newer = sourcesIn(project, false).find((file) => savedAt(file) > published)
  if (newer === undefined) return
  const shown = (file: string): string => shownPath(settings.root, file)
  log.warn(
    `${shown(publish)}/ is older than ${shown(newer)}, so the tests use a compiler without that edit. Run \`dotnet publish --output publish\` first.`
  )
}

function savedAt(file: string): number {
  return isFile(file) ? fs.statSync(file).mtimeMs : 0
}

/** The sources that lie beside a project or in a src/, without those of tests. */
function sourcesIn(folder: string, isInSrc: boolean): string[] {
  const names = projectNamesIn(folder)
  const hasSources = isInSrc || names.some((name) => PROJECT.test(name))
  return names.flatMap((name) => {
    const file = path.join(folder, name)
    if (SOURCE.test(name)) return hasSources ? file : []
    const isSearched = mayHoldProject(name) && isFolder(file) && !isLink(file)
    return isSearched ? sourcesIn(file, isInSrc || name === 'src') : []
  })
}
