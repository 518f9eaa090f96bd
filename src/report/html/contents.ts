import { posix } from 'node:path'
import { groupBy, sum, unique } from '../../common/collections.js'
import { sha256 } from '../../common/hash.js'
import { printable } from '../../common/printable.js'
import { formatCount, formatDuration, plural, truncate } from '../../common/text.js'
import type { ContentStore } from '../../model/content-store.js'
import type { DiagnosticChange } from '../../model/failure.js'
import {
  hasFailed,
  isComplete,
  type Report,
  STOP_REASONS,
  type TestResult,
  totalsOf,
  verdictOf
} from '../../model/report.js'
import { nameOf, targetOf } from '../../model/target.js'
import { acceptableGroups, allAsOneGroup, planCapture } from '../capture-plan.js'
import { type Change, isBroken } from '../changes/change.js'
import { examplesOf } from '../changes/groups.js'
import { headlinesOf } from '../describe.js'
import type { RenderInput } from '../markdown/summary.js'
import { outlineOf } from '../outline.js'
import type { PageChange, PageCommands, PageData, PageGroup, PageImages, PageTest, SourceLine, Status } from './data.js'
import { reviewsFor } from './review.js'
import { exactJson, SizeBudget } from './size-budget.js'

/** The size of each part. With the script, the styles and the heading, the page stays under 40 MiB. */
const MEBIBYTES = { messages: 2, tests: 7, changes: 16, images: 14 }
/** A group shows fewer examples when it shares the page with other groups. */
const MAX_EXAMPLES = { alone: 6, amongOthers: 3 }
const STATUS_ORDER: Status[] = ['failed', 'flaky', 'unfinished', 'known', 'skipped', 'passed']
const PNG_SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1')

/** All that the page shows. It comes from the report and its stored images, and never from a checkout. */
export function contentsOf(
  input: RenderInput,
  store: ContentStore
): { data: PageData; images: PageImages; commands: PageCommands | null } {
  const { report } = input
  const tests = listTests(input)
  const groups = listGroups(input, tests)
  const { images, tooLarge } = embedImages(groups, store)
  const outline = outlineOf(input)
  const budget = new SizeBudget(MEBIBYTES.messages)
  const wanted = commandsOf(input, tests, groups)
  const commands = budget.tryAdd(wanted, exactJson) ? wanted : null
  const sections = [...outline.beforeGroups, ...outline.afterGroups]
    .filter(({ blocks }) => blocks.length > 0)
    .sort((a, b) => Number(b.isProminent) - Number(a.isProminent))
    .map((section) => ({ ...section, blocks: budget.keepBlocks(section.blocks) }))
  const changesIn = (all: { changes: unknown[] }[]): number => sum(all.map(({ changes }) => changes.length))
  const leftOut = Object.entries({
    test: report.tests.length - tests.length,
    change: changesIn(input.groups) - changesIn(groups),
    image: tooLarge,
    message: budget.refused
  }).flatMap(([noun, amount]) => (amount > 0 ? [plural(amount, noun)] : []))
  const verdict = { words: outline.verdict.words, status: statusOfRun(report) }
  const reviewKey = sha256(JSON.stringify([report.commit, input.groups.map(({ id }) => id)]))
  const data = { verdict, overview: outline.overview, ...headingOf(input), reviewKey, sections, leftOut, tests, groups }
  return { data, images, commands }
}

function headingOf({
  report,
  repositoryUrl
}: RenderInput): Pick<PageData, 'totals' | 'missing' | 'facts' | 'filesUrl'> {
  const { commit, attempt = 1, tests } = report
  const totals = { failed: 0, flaky: 0, passed: 0, known: 0, skipped: 0, unfinished: 0 }
  for (const test of tests) totals[statusOf(test)]++
  return {
    totals,
    missing: missingPart(report, totals.unfinished),
    facts: [
      commit && { text: `Commit ${commit.slice(0, 7)}`, url: repositoryUrl && `${repositoryUrl}/commit/${commit}` },
      attempt > 1 && { text: `Attempt ${attempt}` },
      { text: formatDuration(report.durationMs) }
    ].filter((fact) => typeof fact === 'object'),
    filesUrl: repositoryUrl && commit && `${repositoryUrl}/blob/${commit}/`
  }
}

/** The bar of an incomplete run is never all green, even if nobody knows how many tests it lacks. */
function missingPart(report: Report, unfinished: number): PageData['missing'] {
  const { shard, selection, tests } = report
  const amount = shard ? 0 : selection.total - tests.length
  if (isComplete(report)) return undefined
  if (amount > 0) return { label: `${formatCount(amount)} missing`, share: amount }
  return unfinished > 0 ? undefined : { label: 'incomplete', share: Math.ceil((tests.length + 1) / 10) }
}

function statusOf({ status, skipReason, knownFailure }: TestResult): Status {
  if (knownFailure) return 'known'
  return Object.values(STOP_REASONS).some((reason) => skipReason?.endsWith(reason)) ? 'unfinished' : status
}

function statusOfRun(report: Report): Status {
  if (verdictOf(report) !== 'success') return 'failed'
  return totalsOf(report.tests).passed > 0 ? 'passed' : 'skipped'
}

function embedImages(groups: PageGroup[], store: ContentStore): { images: PageImages; tooLarge: number } {
  const budget = new SizeBudget(MEBIBYTES.images)
  const images: PageImages = {}
  const hashes = groups.flatMap(({ changes }) => changes.flatMap((change) => Object.values(change.images ?? {})))
  for (const hash of unique(hashes)) {
    const content = store.find(hash)
    // Only images may be embedded: the store also holds text, which may contain secrets.
    if (!content?.subarray(0, PNG_SIGNATURE.length).equals(PNG_SIGNATURE)) continue
    const encoded = content.toString('base64')
    if (budget.tryAdd([hash, encoded])) images[hash] = encoded
  }
  return { images, tooLarge: budget.refused }
}

function commandsOf({ report, groups, links }: RenderInput, tests: PageTest[], shown: PageGroup[]): PageCommands {
  const plan = planCapture(report, false)
  const [all] = allAsOneGroup(groups, plan)
  // That id must not reach a group that the page does not offer.
  const isAllOffered =
    shown.filter(({ review }) => review.state === 'acceptable').length === acceptableGroups(groups, plan).length
  const respelled = tests
    .map(({ path }) => [printable(path), path] as const)
    .filter(([spelled, path]) => spelled !== path)
  const idOfAll = isAllOffered ? all?.id : undefined
  return { selection: report.selection, links, idOfAll, exactPaths: Object.fromEntries(respelled) }
}

/** As many tests as fit, the failed ones first. */
function listTests({ report, acceptance }: RenderInput): PageTest[] {
  const refusals = groupBy(acceptance.refusals, ({ test }) => test)
  const describe = (result: TestResult): PageTest => {
    const { path, suite, target, durationMs, skipReason } = result
    const refusal = refusals.get(path)?.find(({ targets }) => !target || !targets || targets.includes(target))
    return {
      ...{ path, name: nameOf(result), suite, status: statusOf(result), durationMs, target: targetOf(result) },
      note: truncate(skipReason ?? headlinesOf(result), 500) || undefined,
      refusal: hasFailed(result) ? refusal?.reason : undefined
    }
  }
  const all = report.tests.map(describe)
  return new SizeBudget(MEBIBYTES.tests).keep(
    STATUS_ORDER.flatMap((status) => all.filter((test) => test.status === status))
  )
}

/** As much of the groups as fits: first every heading, then each group's first change, then the other changes. */
function listGroups(input: RenderInput, tests: PageTest[]): PageGroup[] {
  const [{ groups }, reviewOf] = [input, reviewsFor(input)]
  const budget = new SizeBudget(MEBIBYTES.changes)
  const byPath = groupBy(tests.entries(), ([, test]) => test.path)
  const maxExamples = MAX_EXAMPLES[groups.length > 1 ? 'amongOthers' : 'alone']
  const drafts = groups.flatMap((group) => {
    const examples = examplesOf(group).slice(0, maxExamples)
    const all = unique([...examples, ...group.changes]).map((each) => toPageChange(each, byPath.get(each.test) ?? []))
    const showsAll = all.length <= maxExamples && group.changesByText.length === all.length
    const names = new Set(group.members.map(nameOf))
    const cases = group.tests.flatMap((test) => byPath.get(test) ?? []).filter(([, { name }]) => names.has(name))
    const heading: PageGroup = {
      id: group.id,
      review: reviewOf(group),
      title: group.title,
      isBroken: group.changes.some(isBroken),
      tests: cases.map(([index]) => index),
      changes: [],
      examples: showsAll ? all.length : examples.length,
      changesLeftOut: all.length
    }
    const candidates = all.filter((change) => change.tests.length > 0)
    return cases.length > 0 && budget.tryAdd(heading) ? [{ heading, candidates }] : []
  })
  for (const { heading, candidates } of drafts) heading.changes = budget.keep(candidates.slice(0, 1))
  return drafts.map(({ heading, candidates }) => {
    const changes = [...heading.changes, ...budget.keep(candidates.slice(1))]
    return { ...heading, changes, changesLeftOut: heading.changesLeftOut - changes.length }
  })
}

function toPageChange(change: Change, cases: [number, PageTest][]): PageChange {
  const variants = cases.filter(([, test]) => test.name === test.path || change.targets.includes(test.target))
  const { headline, location, notes, diff, output, diagnostic, expectation, images } = change
  // An image's `location` is its test's source, because an annotation needs a line of text.
  const image = images && expectation && posix.join(change.test, expectation)
  return {
    ...{ headline, notes, output, images, file: image || location.path },
    line: image ? undefined : location.line,
    tests: variants.map(([index]) => index),
    diff: diagnostic ? diff.map((line) => line.replace(/^([-+]) /, '$1')) : diff,
    source: diagnostic && sourceOf(diagnostic)
  }
}

/** A diagnostic's source, without surrounding blank lines or common indentation. */
function sourceOf({ source, location }: DiagnosticChange): SourceLine[] {
  const { line, endLine = line, column, endColumn = column } = location
  const all = (source?.lines ?? []).map((text, index): SourceLine => {
    const number = (source?.line ?? 1) + index
    if (number < line || number > endLine) return { number, parts: [text] }
    const start = column === undefined ? indentOf(text) : column - 1
    const end = Math.max(start, endColumn ?? text.length)
    return { number, parts: [text.slice(0, start), text.slice(start, end), text.slice(end)] }
  })
  const hasContent = ({ parts }: SourceLine): boolean => parts.length > 1 || parts[0].trim() !== ''
  const shared = all.filter(hasContent).reduce((least, { parts }) => Math.min(least, indentOf(parts[0])), Infinity)
  const lines = all.slice(all.findIndex(hasContent), all.findLastIndex(hasContent) + 1)
  for (const { parts } of lines) parts[0] = parts[0].slice(shared)
  return lines
}

function indentOf(text: string): number {
  return text.length - text.trimStart().length
}
