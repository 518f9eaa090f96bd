// The ways in which a checkout can lack tests, or files of a test, that the commit holds.
import fs from 'node:fs'
import path from 'node:path'
import { groupBy, unique } from '../../common/collections.js'
import { isFile, isLink, listFolder } from '../../common/files.js'
import { isWithin, relativePosix } from '../../common/paths.js'
import { formatCount, listOf } from '../../common/text.js'
import type { Settings } from '../../model/settings.js'
import type { Search } from '../discover.js'
import type { Marker, TestFolder } from '../folder.js'
import { isRead } from '../lint.js'
import type { Entry, Index } from './index-entries.js'

const MAX_NAMED = 10
const LONGEST_LINK_BYTES = 1024

const GAPS = {
  submodule: (names: string) =>
    `The submodule ${names} is not checked out, so no test in it is run. Give actions/checkout \`submodules: recursive\`, or run \`git submodule update --init --recursive\`.`,
  moved: (names: string) =>
    `The submodule ${names} is at another commit than the one that is recorded, so its tests may be others. Give actions/checkout \`submodules: recursive\`.`,
  sparse: (names: string) =>
    `The sparse checkout leaves out ${names}, which this run therefore does not check. Widen the checkout.`,
  settings: (names: string) =>
    `The sparse checkout leaves out ${names}, so the tests may be built in another way than the commit asks. Widen the checkout.`,
  unexported: (names: string) =>
    `This checkout is an archive, and export-ignore keeps ${names} out of it, so tests may be missing. Install git before actions/checkout runs.`,
  deleted: (names: string) =>
    `The commit holds ${names}, which the workspace lacks and this run therefore does not check. See what an earlier step removed.`,
  dangling: (names: string) =>
    `The link ${names} leads nowhere, so no test behind it is run. Check out what it leads to.`,
  flattened: (names: string) =>
    `The link ${names} is checked out as a plain file, so what it leads to is not read. Check out with \`core.symlinks\` set to true.`
}
type Gap = keyof typeof GAPS

export interface Found {
  search: Search
  markers: Marker[]
  tests: TestFolder[]
  /** Where the run would have read settings from, had there been a file. */
  absentSettings: string[]
  moved: Index['moved']
  /** The test that a file lies in, at any depth. */
  testOf: (file: string) => TestFolder | undefined
}

/** A warning for each kind of gap among the entries. */
export function describeGaps(entries: Entry[], found: Found, { root, inCi }: Settings): string[] {
  const gaps = entries.flatMap((entry) => {
    const gap = gapAt(entry, found, inCi)
    const isMarker = gap !== 'unexported' && found.markers.some((marker) => marker === path.basename(entry.file))
    return gap ? { gap, name: relativePosix(root, isMarker ? path.dirname(entry.file) : entry.file) } : []
  })
  return [...groupBy(gaps, ({ gap }) => gap).values()].map((alike) => {
    const names = unique(alike.map(({ name }) => name))
    const more = names.length > MAX_NAMED ? [`${formatCount(names.length - MAX_NAMED)} more`] : []
    const [{ gap }] = alike
    const words = GAPS[gap](listOf([...names.slice(0, MAX_NAMED), ...more]))
    return gap === 'settings' || gap === 'unexported'
      ? words
      : `${words} If that is meant, exclude it with a \`!\` pattern.`
  })
}

function gapAt(entry: Entry, found: Found, inCi: boolean): Gap | undefined {
  const { file, kind, isSkipped } = entry
  const { search, testOf } = found
  if (kind === 'unexported') return kind
  if (inCi && found.moved.has(file)) return 'moved'
  if (kind === 'submodule') return (search.mayEnter(file) || testOf(file)) && isUnfilled(file, found) ? kind : undefined
  if (isSkipped && found.absentSettings.includes(file)) return 'settings'
  // On a person's machine, a file that is deleted and not yet committed is work in progress.
  if ((isSkipped || inCi) && isLacking(entry, found)) return isSkipped ? 'sparse' : 'deleted'
  if (kind !== 'link') return undefined
  if (isFlattened(file)) return testOf(file) || search.mayEnter(file) ? 'flattened' : undefined
  // A test with a dangling source or expectation fails by itself.
  return !testOf(file) && isLink(file) && !fs.existsSync(file) && search.mayEnter(file) ? 'dangling' : undefined
}

/** A cache or an earlier step may have put something else in a submodule's folder. */
function isUnfilled(submodule: string, { tests, testOf }: Found): boolean {
  const names = listFolder(submodule)
  if (names.every((name) => name === '.git')) return true
  return !names.includes('.git') && !testOf(submodule) && !tests.some(({ folder }) => isWithin(submodule, folder))
}

function isLacking({ file, kind, isSkipped }: Entry, { search, markers, testOf }: Found): boolean {
  const [folder, name] = [path.dirname(file), path.basename(file)]
  const test = testOf(file)
  if (test?.folder === folder && test.files.includes(name)) return false
  const isMarker = markers.some((marker) => marker === name)
  // The runner itself removes what an old run left and someone committed.
  const isOfTest = test !== undefined && (isSkipped || isRead(name))
  if (!isMarker && !isOfTest && kind !== 'link') return false
  if (fs.existsSync(file) || isLink(file)) return false
  return isMarker ? search.covers(folder) : isOfTest || search.mayEnter(file)
}

/** Without `core.symlinks`, git writes a file that holds the link's target. */
function isFlattened(file: string): boolean {
  if (isLink(file) || !isFile(file) || fs.statSync(file).size > LONGEST_LINK_BYTES) return false
  const target = fs.readFileSync(file, 'utf8')
  return /^[^\n\0]+$/.test(target) && fs.existsSync(path.resolve(path.dirname(file), target))
}
