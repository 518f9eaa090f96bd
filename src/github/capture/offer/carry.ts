// Which changes of an earlier capture stay on offer. A run may have judged only some tests, or some of their targets.
import { groupBy, unique } from '../../../common/collections.js'
import type { Tree } from '../../../common/git.js'
import { shortHash } from '../../../common/hash.js'
import type { Report, TestResult } from '../../../model/report.js'
import { type Target, targetOf, TARGETS } from '../../../model/target.js'
import type { Objects } from '../../objects.js'
import { type Edits, editsOf, isSameEntry, testOf } from '../edits.js'
import { isTestFolder } from '../on-head.js'
import type { Capture } from '../standing.js'

const TRAILER = 'Ghul-Capture-Targets:'
/** After any other failure, such as a crash, nobody knows what the test produces. */
const TELLING = ['snapshot', 'build-succeeded', 'build-failed', 'exit-status', 'unstable']

/** The earlier changes that still fit the head, and that these results neither confirm nor refute. */
export async function carriedOver(
  objects: Objects,
  earlier: Capture,
  head: string,
  results: TestResult[]
): Promise<Edits> {
  const [then, now] = [await objects.tree(earlier.base), await objects.tree(head)]
  const byTest = groupBy(results, (result) => result.path)
  const askers = askersIn(earlier)
  const pending = [...(await editsOf(objects, earlier.base, earlier.sha))].filter(
    ([file, entry]) => !isSameEntry(now.get(file), entry)
  )
  // What a person has since written into an expectation stands, and a test's other changes make no sense without it.
  const rewritten = new Set(
    pending.filter(([file]) => !isSameEntry(then.get(file), now.get(file))).map(([file]) => testOf(file))
  )
  const isJudged = (file: string): boolean => {
    const entries = byTest.get(testOf(file)) ?? []
    const asked = ownerOf(file) ?? askers(file)
    const targets = [...asked, ...readersOf(file, entries, now)]
    return targets.every((target) => entries.some((entry) => targetOf(entry) === target && isTelling(entry)))
  }
  return new Map(
    pending.filter(([file]) => isTestFolder(now, testOf(file)) && !rewritten.has(testOf(file)) && !isJudged(file))
  )
}

function isTelling({ status, failures }: TestResult): boolean {
  return status !== 'skipped' && failures.every(({ kind }) => TELLING.includes(kind))
}

/** The one target that reads a file such as run.wasm.expected. */
function ownerOf(file: string): [Target] | undefined {
  const target = TARGETS.find((each) => file.endsWith(`.${each}.expected`))
  return target && [target]
}

function readersOf(file: string, entries: TestResult[], tree: Tree): Target[] {
  const hasOwn = (target: Target): boolean => tree.has(file.replace(/expected$/, `${target}.expected`))
  const targets = entries.filter(({ status }) => status !== 'skipped').map(targetOf)
  return ownerOf(file) ?? targets.filter((target) => !hasOwn(target))
}

const keyOf = (file: string): string => shortHash(file).slice(0, 8)

/** For a file that targets share, those whose results its change came from. */
function askersIn(capture: Capture | undefined): (file: string) => Target[] {
  const lines = capture?.commit.message.split('\n').filter((line) => line.startsWith(TRAILER)) ?? []
  const recorded = new Map(
    lines.flatMap((line) => {
      const [, names = '', ...keys] = line.split(' ')
      return keys.map((key) => [key, TARGETS.filter((target) => names.split(',').includes(target))] as const)
    })
  )
  return (file) => recorded.get(keyOf(file)) ?? ['dotnet']
}

/** Records the targets behind each change to a shared file, where that is not dotnet alone. */
export function targetTrailers(fresh: Edits, all: Edits, { tests }: Report, head: Tree, earlier?: Capture): string[] {
  const byTest = groupBy(tests, (result) => result.path)
  const askers = askersIn(earlier)
  const targetsOf = (file: string): string =>
    unique(fresh.has(file) ? readersOf(file, byTest.get(testOf(file)) ?? [], head) : askers(file)).join()
  const shared = [...all.keys()].filter((file) => !ownerOf(file))
  return [...groupBy(shared, targetsOf)]
    .filter(([targets]) => targets !== 'dotnet' && targets !== '')
    .map(([targets, files]) => [TRAILER, targets, ...files.map(keyOf)].join(' '))
}
