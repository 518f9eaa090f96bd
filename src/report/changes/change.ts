import { groupBy } from '../../common/collections.js'
import { listOf } from '../../common/text.js'
import type { DiagnosticChange, Failure, Location, SnapshotFailure } from '../../model/failure.js'
import { hasFailed, type TestResult } from '../../model/report.js'
import type { Target } from '../../model/target.js'
import { forAnyTarget, SNAPSHOTS } from '../../snapshot/kinds.js'
import { detailsOf, type FailureDetails, headlineOf } from '../describe.js'

/** Failures with a lower number are shown first. */
const SORT_ORDER: Record<Failure['kind'], number> = {
  crash: 0,
  timeout: 0,
  'output-limit': 0,
  invalid: 1,
  'build-failed': 1,
  'build-succeeded': 2,
  'exit-status': 2,
  check: 2,
  disassembly: 2,
  formatter: 2,
  image: 2,
  flaky: 3,
  unstable: 3,
  snapshot: 4
}

const BUILD_FAILED = { change: 'new', headline: 'the build failed with a new error' }
const BUILD_SUCCEEDED = { change: 'gone', headline: 'the build succeeded, because an expected error is gone' }

/** One difference for a reviewer to judge: a changed diagnostic, another changed snapshot, or any other failure. */
export interface Change extends FailureDetails {
  /** The test's folder. */
  test: string
  /** The variants that have this change. Empty for a test that is built once. */
  targets: Target[]
  /** Those targets in words, such as `on wasm and llvm` or `fails only on wasm`. */
  scope?: string
  location: Location
  sortOrder: number
  headline: string
  /** The expectation that differs. It is missing when the test is broken, as by a crash or a failed build. */
  expectation?: string
  diagnostic?: DiagnosticChange
  images?: SnapshotFailure['images']
}

/** The changes of one test's cases. A change that several variants share is listed once, with all their targets. */
export function changesOfTest(results: TestResult[]): Change[] {
  const changes = results.flatMap(changesOf)
  if (results.every(({ target }) => target === undefined)) return changes
  const failing = results.filter(hasFailed).length
  const othersPass = results.some(({ status }) => status === 'passed')
  // One variant can have the same change twice. Numbering the repeats keeps them apart.
  const repeats = groupBy(changes, (change) => change.targets.join() + keyOf(change))
  const numbered = [...repeats.values()].flatMap((same) => same.map((change, index) => ({ change, index })))
  return [...groupBy(numbered, ({ change, index }) => index.toString() + keyOf(change)).values()].map((alike) => {
    const targets = alike.flatMap(({ change }) => change.targets)
    const scope = `${othersPass && targets.length === failing ? 'fails only on' : 'on'} ${listOf(targets)}`
    return { ...alike[0].change, targets, scope }
  })
}

/** Equal for equal changes, even if each was found in a different target's expectation. */
function keyOf({ expectation, headline, diagnostic, location, diff, notes, output }: Change): string {
  const place = diagnostic && { ...location, path: forAnyTarget(location.path) }
  const subject = expectation === undefined ? headline : [forAnyTarget(expectation), diagnostic?.change]
  return JSON.stringify([subject, place, diff, notes, output])
}

export function isBroken(change: Change): boolean {
  return change.expectation === undefined
}

/** A title with the targets that it is about. */
export function withScope(title: string, scope: string | undefined): string {
  return scope === undefined ? title : `${title} (${scope})`
}

export function changesOf({ path: test, target, failures }: TestResult): Change[] {
  const toChange = (failure: Failure): Change => ({
    test,
    targets: target ? [target] : [],
    location: failure.location,
    sortOrder: SORT_ORDER[failure.kind],
    headline: headlineOf(failure),
    ...(failure.kind === 'snapshot' && { expectation: failure.file, images: failure.images }),
    ...detailsOf(failure)
  })
  const [first, second] = failures
  // A flaky test's output is only a sample, so it must not be grouped with other tests' snapshot changes.
  if (first?.kind === 'flaky' || first?.kind === 'unstable') {
    const sample = detailsOf(second ?? first)
    const notes = second ? [`Once, ${headlineOf(second)}.`, ...sample.notes] : sample.notes
    return [{ ...toChange(first), ...sample, notes }]
  }

  // An error that explains why the build failed, or succeeded, is shown in place of that failure.
  const build = failures.find(({ kind }) => kind === 'build-failed' || kind === 'build-succeeded')
  const cause = build?.kind === 'build-failed' ? BUILD_FAILED : BUILD_SUCCEEDED
  const changes = failures.flatMap((failure): Change[] => {
    if (failure === build) return []
    if (failure.kind !== 'snapshot' || failure.findings.length === 0) return [toChange(failure)]
    return failure.findings.map((diagnostic) => {
      const change = { ...toChange(failure), ...diagnosticFields(failure, diagnostic) }
      if (!build || !isErrors(failure) || diagnostic.change !== cause.change) return change
      return { ...change, headline: cause.headline, sortOrder: SORT_ORDER[build.kind], expectation: undefined }
    })
  })
  const isExplained = changes.some(({ headline }) => headline === cause.headline)
  return build && !isExplained ? [toChange(build), ...changes] : changes
}

function isErrors({ file }: SnapshotFailure): boolean {
  return forAnyTarget(file) === SNAPSHOTS.errors.expected
}

function diagnosticFields(failure: SnapshotFailure, diagnostic: DiagnosticChange): Partial<Change> {
  const noun = isErrors(failure) ? 'error' : 'warning'
  const before = 'before' in diagnostic ? diagnostic.before : undefined
  const after = 'after' in diagnostic ? diagnostic.after : undefined
  const moved = before && after && before.position !== after.position
  const line = (sign: string, wording: typeof before): string[] =>
    wording ? [`${sign} ${moved ? `${wording.position}: ` : ''}${wording.message}`] : []
  return {
    diagnostic,
    location: diagnostic.location,
    headline: diagnostic.change === 'new' ? `new ${noun}` : `${noun} ${diagnostic.change}`,
    diff: [...line('-', before), ...line('+', after)]
  }
}
