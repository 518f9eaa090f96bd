import { groupBy } from '../../common/collections.js'
import { listOf } from '../../common/text.js'
import type { DiagnosticChange, Failure, Location, SnapshotFailure } from '../../model/failure.js'
import type { TestResult } from '../../model/report.js'
import type { Target } from '../../model/target.js'
import { hasFailed } from '../../model/totals.js'
import { forAnyTarget, SNAPSHOTS } from '../../snapshot/kinds.js'
import { type Details, detailsOf, headlineOf } from '../describe.js'

/** The lower, the sooner it is shown. */
const URGENCY: Record<Failure['kind'], number> = {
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

/** One thing for a reviewer to look at: a fault, a changed diagnostic, or another changed snapshot. */
export interface Change extends Details {
  /** The test's folder. */
  test: string
  /** The variants that have this change. Empty for a test that is built once. */
  targets: Target[]
  /** Says which those are, as `on wasm and llvm` or `fails only on wasm`. */
  scope?: string
  location: Location
  urgency: number
  headline: string
  /** The expectation, where this is only drift. */
  file?: string
  finding?: DiagnosticChange
}

/** The changes of one folder's results. One that several variants have is one change. */
export function changesOfFolder(results: TestResult[]): Change[] {
  const changes = results.flatMap(changesOf)
  if (results.every(({ target }) => target === undefined)) return changes
  const failing = results.filter(hasFailed).length
  const othersPass = results.some(({ status }) => status === 'passed')
  // A variant can have the same diagnostic twice, so each is matched by its turn.
  const turns = [...groupBy(changes, (change) => change.targets.join() + identityOf(change)).values()].flatMap(
    (repeats) => repeats.map((change, turn) => ({ change, turn }))
  )
  return [...groupBy(turns, ({ change, turn }) => turn.toString() + identityOf(change)).values()].map((alike) => {
    const targets = alike.flatMap(({ change }) => change.targets)
    return {
      ...alike[0].change,
      targets,
      scope: `${othersPass && targets.length === failing ? 'fails only on' : 'on'} ${listOf(targets)}`
    }
  })
}

/** The same for the same change, whichever target's own expectation it was found in. */
function identityOf({ file, headline, finding, location, diff, notes, output }: Change): string {
  const place = finding && { ...location, path: forAnyTarget(location.path) }
  return JSON.stringify([
    file === undefined ? headline : [forAnyTarget(file), finding?.change],
    place,
    diff,
    notes,
    output
  ])
}

/** A title with the targets that it is about. */
export function scoped(title: string, { scope }: Pick<Change, 'scope'>): string {
  return scope === undefined ? title : `${title} (${scope})`
}

export function changesOf({ path: test, target, failures }: TestResult): Change[] {
  const whole = (failure: Failure): Change => ({
    test,
    targets: target ? [target] : [],
    location: failure.location,
    urgency: URGENCY[failure.kind],
    headline: headlineOf(failure),
    file: failure.kind === 'snapshot' ? failure.file : undefined,
    ...detailsOf(failure)
  })
  const [first, second] = failures
  // What such a test printed is only a sample, and belongs with no other test's change.
  if (first?.kind === 'flaky' || first?.kind === 'unstable') {
    const sample = detailsOf(second ?? first)
    return [
      { ...whole(first), ...sample, notes: [...(second ? [`Once, ${headlineOf(second)}.`] : []), ...sample.notes] }
    ]
  }

  const outcome = failures.find(({ kind }) => kind === 'build-failed' || kind === 'build-succeeded')
  const explains = (failure: SnapshotFailure, { change }: DiagnosticChange): boolean =>
    outcome !== undefined && isErrors(failure) && change === (outcome.kind === 'build-failed' ? 'new' : 'gone')
  const changes = failures.flatMap((failure): Change[] => {
    if (failure.kind !== 'snapshot' || failure.findings.length === 0) return failure === outcome ? [] : [whole(failure)]
    return failure.findings.map((finding) => ({
      ...whole(failure),
      ...ofFinding(failure, finding),
      ...(outcome && explains(failure, finding) ? causing(outcome) : {})
    }))
  })
  const isExplained = failures.some(
    (failure) => failure.kind === 'snapshot' && failure.findings.some((finding) => explains(failure, finding))
  )
  return outcome && !isExplained ? [whole(outcome), ...changes] : changes
}

function isErrors({ file }: SnapshotFailure): boolean {
  return forAnyTarget(file) === SNAPSHOTS.errors.expected
}

function ofFinding(failure: SnapshotFailure, finding: DiagnosticChange): Partial<Change> {
  const noun = isErrors(failure) ? 'error' : 'warning'
  const before = 'before' in finding ? finding.before : undefined
  const after = 'after' in finding ? finding.after : undefined
  const moved = before && after && before.position !== after.position
  const line = (sign: string, wording: typeof before): string[] =>
    wording ? [`${sign} ${moved ? `${wording.position}: ` : ''}${wording.message}`] : []
  return {
    finding,
    location: finding.location,
    headline: finding.change === 'new' ? `new ${noun}` : `${noun} ${finding.change}`,
    diff: [...line('-', before), ...line('+', after)]
  }
}

/** An error that turned the build's outcome stands for that outcome. */
function causing({ kind }: Failure): Partial<Change> {
  const headline =
    kind === 'build-failed'
      ? 'the build failed with a new error'
      : 'the build succeeded, because an expected error is gone'
  return { headline, urgency: URGENCY[kind], file: undefined }
}
