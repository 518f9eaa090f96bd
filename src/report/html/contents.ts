import { posix } from 'node:path'
import { groupBy, sum, unique } from '../../common/collections.js'
import { printable } from '../../common/printable.js'
import { MIB } from '../../common/read-file.js'
import { formatDuration, plural, truncate } from '../../common/text.js'
import type { ContentStore } from '../../model/content-store.js'
import type { DiagnosticChange } from '../../model/failure.js'
import { hasFailed, type Report, type TestResult, totalsOf, verdictOf } from '../../model/report.js'
import { nameOf, targetOf } from '../../model/target.js'
import { type Change, isBroken } from '../changes/change.js'
import { examplesOf, type Group } from '../changes/groups.js'
import { canNameTests, folderOf, localCommand } from '../commands.js'
import { headlinesOf } from '../describe.js'
import type { RenderInput } from '../markdown/summary.js'
import { portableCommand } from '../shell-words.js'
import { knownFailureLines, overviewOf, verdictLineOf } from '../verdict.js'
import type { PageChange, PageData, PageGroup, PageImages, PageTest, SourceLine, Status } from './data.js'

/** The size of each part. With the script, the styles and the heading, the page stays under 40 MiB. */
const MEBIBYTES = { messages: 1, tests: 8, changes: 16, images: 14 }
/** A group shows fewer examples when it shares the page with other groups. */
const MAX_EXAMPLES = { alone: 6, amongOthers: 3 }
const STATUS_ORDER: Status[] = ['failed', 'flaky', 'skipped', 'passed']
const PNG_SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1')

/** All that the page shows. It comes from the report and its stored images, and never from a checkout. */
export function contentsOf(input: RenderInput, store: ContentStore): { data: PageData; images: PageImages } {
  const { report, notices } = input
  const tests = listTests(input)
  const groups = listGroups(input.groups, tests)
  const { images, tooLarge } = embedImages(groups, store)
  const budget = new SizeBudget(MEBIBYTES.messages)
  const [commands] = budget.keep([commandsOf(report)])
  const messages = {
    problems: budget.keep(report.problems),
    toolchain: budget.keep(report.toolchain),
    warnings: budget.keep([...notices, ...report.warnings])
  }
  const changesIn = (all: { changes: unknown[] }[]): number => sum(all.map(({ changes }) => changes.length))
  const leftOut = Object.entries({
    test: report.tests.length - tests.length,
    change: changesIn(input.groups) - changesIn(groups),
    image: tooLarge,
    message: budget.refused
  }).flatMap(([noun, amount]) => (amount > 0 ? [plural(amount, noun)] : []))
  return { data: { ...headingOf(input), ...messages, commands, leftOut, tests, groups }, images }
}

function headingOf(input: RenderInput): Pick<PageData, 'verdict' | 'overview' | 'totals' | 'facts' | 'filesUrl'> {
  const { report, groups, name, repositoryUrl, acceptance } = input
  const { commit, attempt = 1, tests } = report
  const repository = repositoryUrl !== undefined && /^https?:\/\//.test(repositoryUrl) ? repositoryUrl : undefined
  const count = (status: Status): number => tests.filter((test) => test.status === status).length
  const { pullRequest, commit: captured } = acceptance
  const commitFact = (words: string, sha: string): PageData['facts'][number] => ({
    text: `${words} ${sha.slice(0, 7)}`,
    url: repository && `${repository}/commit/${sha}`
  })
  return {
    verdict: { words: verdictLineOf(report, truncate(name, 100)).words, status: statusOf(report) },
    overview: overviewOf(groups),
    totals: { failed: count('failed'), flaky: count('flaky'), passed: count('passed'), skipped: count('skipped') },
    facts: [
      commit && commitFact('Commit', commit),
      attempt > 1 && { text: `Attempt ${attempt}` },
      { text: formatDuration(report.durationMs) },
      ...knownFailureLines(report).map((text) => ({ text })),
      captured && commitFact('Accepted in commit', captured),
      pullRequest && { text: `Pull request #${pullRequest.number} updates the expectations`, url: pullRequest.url }
    ].filter((fact) => typeof fact === 'object'),
    filesUrl: repository && commit && `${repository}/blob/${commit}/`
  }
}

function statusOf(report: Report): Status {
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

/** The start of each command. The page appends the tests itself, because for a long list `localCommand` selects all. */
function commandsOf(report: Report): PageData['commands'] {
  if (!canNameTests(report)) return undefined
  return { run: localCommand(report, [], []), accept: localCommand(report, ['capture'], []) }
}

/** As many tests as fit, the failed ones first. */
function listTests({ report, acceptance }: RenderInput): PageTest[] {
  const accepted = new Set(acceptance.written || acceptance.commit !== undefined ? [] : acceptance.accepted)
  const refusals = new Map(acceptance.refusals.map(({ test, reason }) => [test, reason]))
  const describe = (result: TestResult): PageTest => {
    const { path, suite, status, durationMs, skipReason } = result
    const name = nameOf(result)
    const argument = portableCommand([folderOf(report, path)])
    return {
      ...{ path, name, suite, status, durationMs, target: targetOf(result) },
      note: truncate(skipReason ?? headlinesOf(result), 500) || undefined,
      argument: argument === path ? undefined : argument,
      canAccept: (hasFailed(result) && accepted.has(path)) || undefined,
      refusal: hasFailed(result) ? (refusals.get(name) ?? refusals.get(path)) : undefined
    }
  }
  const ordered = STATUS_ORDER.flatMap((status) => report.tests.filter((test) => test.status === status))
  return new SizeBudget(MEBIBYTES.tests).keep(ordered.map(describe))
}

/** JSON that is safe inside a script element, with invisible characters made visible. */
export function embeddedJson(value: unknown): string {
  const replacer = (_: string, each: unknown): unknown =>
    typeof each === 'string' && /[^ -~]/.test(each) ? printable(each) : each
  return JSON.stringify(value, replacer).replaceAll('<', '\\u003c')
}

/** The bytes that one part of the page may still use. */
class SizeBudget {
  private used = 0
  /** How many values did not fit. */
  refused = 0

  constructor(private readonly mebibytes: number) {}

  tryAdd(value: unknown): boolean {
    const used = this.used + Buffer.byteLength(embeddedJson([value]))
    const fits = used <= this.mebibytes * MIB
    if (fits) this.used = used
    else this.refused++
    return fits
  }

  keep<T>(items: T[]): T[] {
    return items.filter((item) => this.tryAdd(item))
  }
}

/** As much of the groups as fits: first every heading, then each group's first change, then the other changes. */
function listGroups(groups: Group[], tests: PageTest[]): PageGroup[] {
  const budget = new SizeBudget(MEBIBYTES.changes)
  const byPath = groupBy(tests.entries(), ([, test]) => test.path)
  const maxExamples = MAX_EXAMPLES[groups.length > 1 ? 'amongOthers' : 'alone']
  const drafts = groups.flatMap((group) => {
    const examples = examplesOf(group).slice(0, maxExamples)
    const all = unique([...examples, ...group.changes]).map((each) => toPageChange(each, byPath.get(each.test) ?? []))
    const showsAll = all.length <= maxExamples && group.changesByText.length === all.length
    const heading: PageGroup = {
      title: group.title,
      isBroken: group.changes.some(isBroken),
      tests: unique(all.flatMap((change) => change.tests)),
      changes: [],
      examples: showsAll ? all.length : examples.length,
      changesLeftOut: all.length
    }
    const candidates = all.filter((change) => change.tests.length > 0)
    return candidates.length > 0 && budget.tryAdd(heading) ? [{ heading, candidates }] : []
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
  const file = images ? posix.join(change.test, expectation ?? '') : location.path
  return {
    ...{ headline, notes, output, images, file },
    line: images ? undefined : location.line,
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
