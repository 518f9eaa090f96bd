import { sum, unique } from '../../common/collections.js'
import { formatDuration, plural, truncate } from '../../common/text.js'
import type { ContentStore } from '../../model/content-store.js'
import type { Report } from '../../model/report.js'
import { conclusionOf, totalsOf } from '../../model/totals.js'
import { overviewOf } from '../changes/overview.js'
import type { SummaryInput } from '../markdown/summary.js'
import { verdictOf } from '../verdict.js'
import type { PageData, PageGroup, PageImages, Status } from './data.js'
import { listGroups } from './groups.js'
import { Room } from './room.js'
import { commandsOf, listTests } from './tests.js'

/** With the script, the styles and the few clipped texts, these stay under 40 MiB. */
const MEBIBYTES = { messages: 1, tests: 8, changes: 16, images: 14 }
const PNG_START = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1')

/** All that the page shows. It comes from the report and its stored images, and never from a checkout. */
export function contentsOf(input: SummaryInput, store: ContentStore): { data: PageData; images: PageImages } {
  const { report, acceptance, notices } = input
  const listed = listTests(report, acceptance, new Room(MEBIBYTES.tests))
  const results = listed.map(({ result }) => result)
  const groups = listGroups(input.groups, results, new Room(MEBIBYTES.changes))
  const { images, tooLarge } = imagesOf(groups, store)

  const room = new Room(MEBIBYTES.messages)
  const fitting = <T,>(items: T[]): T[] => items.filter((item) => room.takes(item))
  const [commands] = fitting([commandsOf(report) ?? []].flat())
  const offered = [report.problems, report.toolchain, notices, report.warnings]
  const messages = {
    problems: fitting(report.problems),
    toolchain: fitting(report.toolchain),
    warnings: fitting([...notices, ...report.warnings])
  }
  const countOf = (lists: unknown[][]): number => sum(lists.map((list) => list.length))
  const changesIn = (all: { changes: unknown[] }[]): number => countOf(all.map(({ changes }) => changes))
  const leftOut = Object.entries({
    test: report.tests.length - listed.length,
    change: changesIn(input.groups) - changesIn(groups),
    image: tooLarge,
    message: countOf(offered) - countOf(Object.values(messages))
  }).flatMap(([noun, amount]) => (amount > 0 ? [plural(amount, noun)] : []))
  const tests = listed.map(({ shown }) => shown)
  return { data: { ...headingOf(input), ...messages, commands, leftOut, tests, groups }, images }
}

function headingOf(input: SummaryInput): Pick<PageData, 'verdict' | 'overview' | 'totals' | 'facts' | 'filesUrl'> {
  const { report, groups, name, repositoryUrl, acceptance } = input
  const { commit, attempt = 1, tests } = report
  const repository = repositoryUrl !== undefined && /^https?:\/\//.test(repositoryUrl) ? repositoryUrl : undefined
  const having = (status: Status): number => tests.filter((test) => test.status === status).length
  const { pullRequest, commit: captured } = acceptance
  const commitFact = (words: string, sha: string): PageData['facts'][number] => ({
    text: `${words} ${sha.slice(0, 7)}`,
    url: repository && `${repository}/commit/${sha}`
  })
  return {
    verdict: { words: verdictOf(report, truncate(name, 100)).words, status: statusOf(report) },
    overview: truncate(overviewOf(groups), 500),
    totals: { failed: having('failed'), flaky: having('flaky'), passed: having('passed'), skipped: having('skipped') },
    facts: [
      ...(commit ? [commitFact('Commit', commit)] : []),
      ...(attempt > 1 ? [{ text: `Attempt ${attempt}` }] : []),
      { text: formatDuration(report.durationMs) },
      ...(captured ? [commitFact('Accepted in commit', captured)] : []),
      ...(pullRequest
        ? [{ text: `Pull request #${pullRequest.number} updates the expectations`, url: pullRequest.url }]
        : [])
    ],
    filesUrl: repository && commit && `${repository}/blob/${commit}/`
  }
}

function statusOf(report: Report): Status {
  if (conclusionOf(report) !== 'success') return 'failed'
  return totalsOf(report.tests).passed > 0 ? 'passed' : 'skipped'
}

function imagesOf(groups: PageGroup[], store: ContentStore): { images: PageImages; tooLarge: number } {
  const room = new Room(MEBIBYTES.images)
  const images: PageImages = {}
  let tooLarge = 0
  const hashes = groups.flatMap(({ changes }) => changes.flatMap((change) => Object.values(change.images ?? {})))
  for (const hash of unique(hashes)) {
    const content = store.find(hash)
    // The store also holds text, from which no secret has been removed.
    if (!content?.subarray(0, PNG_START.length).equals(PNG_START)) continue
    const encoded = content.toString('base64')
    if (room.takes([hash, encoded])) images[hash] = encoded
    else tooLarge++
  }
  return { images, tooLarge }
}
