// A file that an earlier run wrote can make a test pass. A person may have written it, so we warn and never delete it.
import path from 'node:path'
import { changeTimesOf } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { readText } from '../common/read-file.js'
import { listOf } from '../common/text.js'
import type { Case } from '../suite/case.js'
import { definesTest, fileKindOf } from '../suite/file-kinds.js'
import { fileIn, has } from '../suite/folder.js'
import { ownFilesOf } from '../suite/generated-files.js'

const CHECK = 'run.check'

/** Call this before an attempt. Call its result afterwards, for a warning if the pass may depend on an old file. */
export function watchForLeftovers(testCase: Case): () => FileWarning | undefined {
  const { workFolder, tracked } = testCase
  const data = ownFilesOf(testCase, workFolder).filter((name) => !definesTest(name))
  const watched = has(testCase, CHECK) ? data : data.filter((name) => tracked?.has(name) === false)
  const before = changeTimesOf(workFolder, watched)
  return () => {
    const names = [...before.keys()]
    const after = changeTimesOf(workFolder, names)
    const isRewritten = (name: string): boolean => after.get(name) !== before.get(name)
    const old = names.filter((name) => !isRewritten(name) && !tracked?.has(name))
    const leftovers = old.length > 0 ? old.filter(mayBeReadBy(testCase)) : []
    const committed = names.filter((name) => isRewritten(name) && tracked?.has(name))
    if (leftovers.length === 0 && committed.length === 0) return undefined
    const message =
      leftovers.length > 0
        ? `it may have passed on ${listed(leftovers)}, which this run did not write and git does not track. Delete what an earlier run left, and commit what is the test's own.`
        : `it writes ${listed(committed)}, of which git tracks an old copy. ${CHECK} would pass on that if the program wrote none. Remove it from git.`
    const file = has(testCase, CHECK) ? CHECK : (testCase.sources[0] ?? testCase.marker)
    return { message: `${testCase.path}: ${message}`, file: path.posix.join(testCase.path, file) }
  }
}

function mayBeReadBy(testCase: Case): (name: string) => boolean {
  const readers = [CHECK, 'run.args', ...testCase.sources].filter((name) => has(testCase, name))
  const text = readers.map((name) => readText(fileIn(testCase, name))).join('\n')
  // run.check may find files by a glob. Without git, assuming so would warn of every data file.
  const checksAny = has(testCase, CHECK) && testCase.tracked !== undefined
  const isForeign = (file: string): boolean => file.split('/').some((name) => fileKindOf(name) === 'foreign')
  return (name) => text.includes(path.posix.basename(name)) || (checksAny && !isForeign(name))
}

function listed(names: string[]): string {
  return listOf(names.length > 10 ? [...names.slice(0, 10), `${names.length - 10} more`] : names)
}
