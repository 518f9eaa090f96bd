import { groupBy, unique } from '../../common/collections.js'
import { listOf } from '../../common/text.js'
import {
  type DiagnosticChange,
  type DiagnosticText,
  type Failure,
  imagesOf,
  type Location,
  type SnapshotFailure
} from '../../model/failure.js'
import { hasFailed, type TestResult } from '../../model/report.js'
import { nameOf, type Target } from '../../model/target.js'
import { abridge } from '../../snapshot/edits.js'
import { forAnyTarget, SNAPSHOTS } from '../../snapshot/kinds.js'
import { detailsOf, type FailureDetails, headlineOf } from '../describe.js'
import { type Rewording, rewordingOf } from './rewording.js'

/** What a changed snapshot can be. `altered` is a rewording that may say something else, such as another type. */
type SnapshotChange = 'output' | 'picture' | DiagnosticChange['change'] | 'altered' | 'format' | 'il'

/** Changes with a lower number are likelier to be bugs, and are shown first. */
const SORT_ORDER: Record<Exclude<Failure['kind'], 'snapshot'> | SnapshotChange, number> = {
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
  output: 4,
  picture: 5,
  new: 6,
  gone: 6,
  altered: 7,
  format: 8,
  il: 8,
  reworded: 9,
  moved: 10
}

/** A longer line runs out of sight in a block of code, which does not wrap. */
const MAX_CHARACTERS_IN_SIGHT = 110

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
  rewording?: Rewording
  /** For a new diagnostic, the different one that is gone from the same place. */
  replaced?: DiagnosticText
  images?: ReturnType<typeof imagesOf>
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
function keyOf({ expectation, headline, diagnostic, location, diff, notes, output, images }: Change): string {
  const place = diagnostic && { ...location, path: forAnyTarget(location.path) }
  const subject = expectation === undefined ? headline : [forAnyTarget(expectation), diagnostic?.change]
  return JSON.stringify([subject, place, diff, notes, output, images])
}

export function isBroken(change: Change): boolean {
  return change.expectation === undefined
}

/** Each variant counts, as it does in the verdict. */
export function casesIn(changes: Change[]): number {
  const namesOf = ({ test, targets }: Change): string[] =>
    targets.length > 0 ? targets.map((target) => nameOf({ path: test, target })) : [test]
  return unique(changes.flatMap(namesOf)).length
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
    sortOrder: SORT_ORDER[failure.kind === 'snapshot' ? subjectOf(failure) : failure.kind],
    headline: headlineOf(failure),
    ...(failure.kind === 'snapshot' && { expectation: failure.file }),
    images: imagesOf(failure),
    // The test is not broken. What differs is the known-failures file.
    ...('unexpectedPass' in failure && failure.unexpectedPass && { expectation: failure.location.path }),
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
    return withReplacements(failure.findings).map(({ diagnostic, replaced }) => {
      const change = { ...toChange(failure), ...diagnosticFields(failure, diagnostic, replaced) }
      if (!build || !isErrors(failure) || diagnostic.change !== cause.change || replaced) return change
      return { ...change, headline: cause.headline, sortOrder: toChange(build).sortOrder, expectation: undefined }
    })
  })
  const isExplained = changes.some(({ headline }) => headline === cause.headline)
  return build && !isExplained ? [toChange(build), ...changes] : changes
}

function isErrors({ file }: SnapshotFailure): boolean {
  return forAnyTarget(file) === SNAPSHOTS.errors.expected
}

function subjectOf({ file }: SnapshotFailure): SnapshotChange {
  const name = forAnyTarget(file)
  if (name === SNAPSHOTS.il.expected) return 'il'
  if (name === SNAPSHOTS.format.expected) return 'format'
  // Diagnostics that are not listed one by one may be new.
  if (name === SNAPSHOTS.errors.expected || name === SNAPSHOTS.warnings.expected) return 'new'
  return name.endsWith('.png.expected') ? 'picture' : 'output'
}

/** Joins a diagnostic that is gone to a new one at its place, since a reviewer must judge the two together. */
function withReplacements(findings: DiagnosticChange[]): { diagnostic: DiagnosticChange; replaced?: DiagnosticText }[] {
  const gone = findings.flatMap((finding) => (finding.change === 'gone' ? [finding.before] : []))
  const byPosition: Map<string, DiagnosticText[]> = groupBy(gone, ({ position }) => position)
  const all = findings.map((diagnostic) => ({
    diagnostic,
    replaced: diagnostic.change === 'new' ? byPosition.get(diagnostic.after.position)?.shift() : undefined
  }))
  const joined = new Set(all.map(({ replaced }) => replaced))
  return all.filter(({ diagnostic }) => diagnostic.change !== 'gone' || !joined.has(diagnostic.before))
}

function diagnosticFields(
  failure: SnapshotFailure,
  diagnostic: DiagnosticChange,
  replaced?: DiagnosticText
): Partial<Change> {
  const { change, location, source } = diagnostic
  const noun = isErrors(failure) ? 'error' : 'warning'
  const before = 'before' in diagnostic ? diagnostic.before : replaced
  const after = 'after' in diagnostic ? diagnostic.after : undefined
  const rewording = change === 'reworded' ? rewordingOf(diagnostic.before.message, diagnostic.after.message) : undefined
  // A diagnostic outside the repository, as in a library, is located at the expectation. Only its text says where it is.
  const isElsewhere = !source && location.path === failure.location.path
  const showsPosition = isElsewhere || (before && after && before.position !== after.position)
  const line = (sign: string, text: DiagnosticText | undefined): string[] =>
    text ? [`${sign} ${showsPosition && text.position ? `${text.position}: ` : ''}${text.message}`] : []
  const headline = change === 'new' ? `new ${noun}` : `${noun} ${change}`
  return {
    ...{ diagnostic, location, rewording, replaced },
    sortOrder: SORT_ORDER[rewording?.kind === 'altered' ? 'altered' : change],
    headline: replaced ? `${noun} gone, and a different one new in its place` : headline,
    diff: [...line('-', before), ...line('+', after)]
  }
}

/** The diff, for a place that cannot mark changed words. A long message is cut to the parts around them. */
export function abridgedDiffOf({ diagnostic, diff }: Change): string[] {
  const [before, after] = diff
  if (!diagnostic || before === undefined || after === undefined) return diff
  const [old, fresh] = abridge(before.slice(2), after.slice(2), MAX_CHARACTERS_IN_SIGHT)
  return [`- ${old}`, `+ ${fresh}`]
}
