import fs from 'node:fs'
import path from 'node:path'
import { cancellationSignal, unlessCancelled } from '../common/cancellation.js'
import { compareBytewise, groupBy, memoise } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, isFolder, listFolder, remove } from '../common/files.js'
import { tryGit } from '../common/git.js'
import { withFolderLocked } from '../common/lock.js'
import { ancestors, findCheckout, realPath, relativePosix } from '../common/paths.js'
import { printableLine } from '../common/printable.js'
import { isTarget, TARGETS } from '../model/target.js'
import { readConfiguration } from '../suite/configuration.js'
import { holdsTest } from '../suite/discover.js'
import { failureFilesOf } from '../suite/generated-files.js'
import { selectTests } from '../suite/select.js'
import { COPIES, copyFolderOf } from '../suite/variant-copy.js'
import { refuseFlags, settingsForNames } from './options.js'
import { terminal } from './terminal.js'

/** A capture stages each file under such a name, which stays if the capture is killed. */
const STAGED = /^\.capture-[0-9a-f-]{36}$/

/** Removes what runs have left in the selected tests. Files that git tracks, and files of other names, stay. */
export async function cleanCommand(names: string[], isDryRun: boolean): Promise<number> {
  refuseFlags(['json', 'watch', 'list', 'commandsFile'], 'clean. Use --dry-run to see what it would remove.')
  const signal = cancellationSignal()
  const settings = await settingsForNames(names)
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const { tests, problems } = await selectTests(settings, { ...configuration, run_targets: undefined })
  // Another tool's test.json does not make a test, and nor does the manifest of the repository's own project.
  const real = tests.filter((test) => test.sources.length > 0 || (test.build.by === 'ghul-cli' && test.path !== '.'))
  const trackedIn = memoise(trackedPaths)
  let count = 0
  for (const [folder, [test]] of groupBy(real, (each) => each.folder)) {
    if (signal.aborted) break
    const tracked = await trackedIn(findCheckout(folder) ?? '')
    const onWait = (): void => terminal.log.info(`Waiting for another run to finish with ${test.path}`)
    const work = (): Promise<void> => {
      for (const file of leftoversIn(folder).filter((each) => !tracked.has(each.toLowerCase()))) {
        const shown = relativePosix(settings.workingDirectory, file) + (isRealFolder(file) ? '/' : '')
        if (!isDryRun) removeWithEmptyParent(file, folder)
        if (!terminal.isQuiet) terminal.print(printableLine(`${isDryRun ? 'would remove' : 'removed'} ${shown}`))
        count++
      }
      return Promise.resolve()
    }
    await unlessCancelled(withFolderLocked(folder, { signal, onWait }, work), signal)
  }
  for (const problem of problems) terminal.error(problem)
  const total = `${isDryRun ? 'Would remove' : 'Removed'} ${count === 1 ? '1 file or folder' : `${count} files and folders`}.`
  terminal.print(count > 0 ? total : 'Nothing to remove.')
  return problems.length > 0 || signal.aborted ? 1 : 0
}

/** Each file that git tracks, and each folder above one. They are in lower case, which many file systems ignore. */
async function trackedPaths(checkout: string): Promise<Set<string>> {
  if (checkout === '') return new Set()
  const listing = await tryGit(checkout, 'ls-files', '-z')
  if (!listing)
    throw new SetupError(`git cannot list the files of ${checkout}, so nothing there is removed. Check \`git status\`.`)
  const files = listing.toString().split('\0').filter(Boolean)
  return new Set(files.flatMap((file) => ancestors(path.join(checkout, file).toLowerCase())))
}

function leftoversIn(folder: string): string[] {
  const files = listFolder(folder).sort(compareBytewise)
  const own = [...failureFilesOf({ folder, files }), ...files.filter((name) => STAGED.test(name))]
  const copies = [path.join(folder, COPIES), ...TARGETS.map((target) => copyFolderOf(folder, target, 'beside'))]
  return [
    ...own.map((name) => path.join(folder, name)),
    ...copies.filter(isRealFolder),
    ...buildFoldersIn(folder, files)
  ]
}

/** What MSBuild and ghul-cli write. A folder of such a name is theirs only beside their project. */
function buildFoldersIn(folder: string, files: string[]): string[] {
  const isRestored = files.some((name) => name.endsWith('proj')) && isFile(path.join(folder, 'obj/project.assets.json'))
  const outputs = files.includes('ghul-project.json') ? listFolder(path.join(folder, 'out')) : []
  const isOutput = (name: string): boolean => isTarget(name.replace(/(-debug)?(-O\d)?$/, ''))
  const names = [...(isRestored ? ['bin/Debug', 'obj'] : []), ...outputs.filter(isOutput).map((name) => `out/${name}`)]
  return names.map((name) => path.join(folder, name)).filter((each) => isRealFolder(each) && !holdsTest(each))
}

/** A link on the way could lead out of the test. */
function isRealFolder(folder: string): boolean {
  return isFolder(folder) && realPath(folder) === folder
}

function removeWithEmptyParent(file: string, testFolder: string): void {
  const parent = path.dirname(file)
  try {
    remove(file)
    if (path.dirname(parent) === testFolder && listFolder(parent).length === 0) fs.rmdirSync(parent)
  } catch (error) {
    throw new SetupError(`${file} could not be removed: ${messageOf(error)}`)
  }
}
