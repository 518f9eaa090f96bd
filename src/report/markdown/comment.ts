import { unique } from '../../common/collections.js'
import { formatCount, plural, truncate } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import type { Group } from '../changes/groups.js'
import { reportLinks } from '../outline.js'
import { overviewOf, verdictLineOf } from '../verdict.js'
import { failingBuildNotice } from './acceptance.js'
import { inlineMarkdownOf, markdownOf } from './from-blocks.js'
import { groupSections } from './group-sections.js'
import { boundedList, type DetailLevel, renderWithinLimit } from './size-limit.js'
import type { RenderInput } from './summary.js'
import { blocks, code, fenced, folded, link, prose, text } from './syntax.js'
import { TestLinks } from './test-links.js'

/** GitHub allows four times as much, but a long comment buries the conversation around it. */
const MAX_BYTES = 16_000
const MAX_GROUPS = 3
const MAX_ITEMS = 10
const MAX_TITLES = 30

interface WorkflowRun extends Pick<RenderInput, 'links'> {
  /** The commit that the pull request shows. */
  head?: string
  runUrl: string
}

interface CommentInput extends RenderInput, WorkflowRun {
  /** Shown under the heading when the verdict may not apply to the pull request. */
  warning?: string
}

/** One job's part of the comment. Groups are in order of how likely they are to be a bug. */
export function renderComment(input: CommentInput): string {
  const { report, groups, warning } = input
  const { accepted, refusals } = input.acceptance
  const { icon, words } = verdictLineOf(report, truncate(input.name, 100))
  const heading =
    warning === undefined ? `## ${icon} ${text(words)}` : blocks(`## ⚠️ ${text(words)}`, `**${prose(warning)}**`)
  const footer = footerOf(input)
  const testLinks = new TestLinks(report, input.repositoryUrl)
  const [shown, rest] = [groups.slice(0, MAX_GROUPS), groups.slice(MAX_GROUPS)]
  const render = (detail: DetailLevel): string =>
    blocks(
      heading,
      text(overviewOf(groups)),
      ...report.problems.slice(0, MAX_GROUPS).map((each) => problemOf(each, report)),
      groupSections(shown, testLinks, brief(detail)),
      otherGroups(rest, testLinks, detail),
      markdownOf(failingBuildNotice(report, accepted), testLinks, brief(detail)),
      ...input.notices.map((notice) => prose(truncate(notice, 1000))),
      refusals.length > 0 && `${formatCount(refusals.length)} cannot be accepted, and the summary says why.`,
      footer
    )
  return renderWithinLimit(MAX_BYTES, render, blocks(heading, footer))
}

/** A run that could not start has nothing else to show, so its error is given in full. */
function problemOf(problem: string, { fatal }: Report): string {
  const [first = '', ...rest] = truncate(problem, fatal ? 2000 : 300).split('\n')
  return blocks(`- ${prose(first)}`, fatal && rest.length > 0 && fenced('text', rest.join('\n')))
}

function footerOf({ links, runUrl, head }: WorkflowRun): string {
  return [inlineMarkdownOf(reportLinks(links)), link('The run and its summary', runUrl), head && code(head.slice(0, 7))]
    .filter(Boolean)
    .join(' · ')
}

function brief(detail: DetailLevel): DetailLevel {
  return { ...detail, everyDiff: false, items: Math.min(detail.items, MAX_ITEMS) }
}

function otherGroups(groups: Group[], testLinks: TestLinks, detail: DetailLevel): string {
  if (groups.length === 0) return ''
  const tests = unique(groups.flatMap((group) => group.tests))
  const withDiffs = groups.slice(0, Math.min(detail.groups, MAX_TITLES) - MAX_GROUPS)
  const label = withDiffs.length < groups.length ? `The first ${withDiffs.length} in detail` : 'In detail'
  const titles = groups.map((group) => `${code(group.id)} ${text(standaloneTitle(group))}`)
  return blocks(
    `And ${plural(groups.length, 'more change')} in ${plural(tests.length, 'test')}:`,
    boundedList(titles, { ...detail, items: Math.min(detail.items, MAX_TITLES) }),
    folded(label, groupSections(withDiffs, testLinks, brief(detail)))
  )
}

/** A title that needs no heading around it, as plain text. */
export function standaloneTitle({ title, tests }: Group): string {
  return truncate(tests.length === 1 ? `${tests.join()}: ${title}` : title, 200)
}
