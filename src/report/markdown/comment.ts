import { unique } from '../../common/collections.js'
import { formatCount, plural, truncate } from '../../common/text.js'
import { acceptCommand, groupsToAccept } from '../commands.js'
import { overviewOf, verdictLineOf } from '../verdict.js'
import { labelAdvice, patchAdvice } from './acceptance.js'
import { groupSections } from './group-sections.js'
import { type DetailLevel, renderWithinLimit } from './size-limit.js'
import { renderFatal, type RenderInput, reportLinks } from './summary.js'
import { blocks, bullets, code, fenced, link, prose, text } from './syntax.js'
import { TestLinks } from './test-links.js'

/** GitHub allows four times as much, but a long comment buries the conversation around it. */
const MAX_BYTES = 16_000
const MAX_GROUPS = 3
const MAX_ITEMS = 10

interface WorkflowRun extends Pick<RenderInput, 'links'> {
  /** The commit that the pull request shows. */
  head?: string
  runUrl: string
}

interface CommentInput extends RenderInput, WorkflowRun {
  /** Shown under the heading when the verdict may not apply to the pull request. */
  warning?: string
}

export function renderComment(input: CommentInput): string {
  const { report, groups, warning } = input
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
      bullets(report.problems.slice(0, MAX_GROUPS).map((problem) => text(truncate(problem.replace(/\n.*/s, ''), 300)))),
      groupSections(shown, testLinks, { ...detail, everyDiff: false, items: Math.min(detail.items, MAX_ITEMS) }),
      rest.length > 0 &&
        `And ${plural(rest.length, 'more change')} in ${plural(unique(rest.flatMap((group) => group.tests)).length, 'test')}.`,
      howToAccept(input),
      footer
    )
  return renderWithinLimit(MAX_BYTES, render, blocks(heading, footer))
}

/** For a run that ended before it had a report. */
export function renderFatalComment(message: string, run: WorkflowRun & { name: string }): string {
  return blocks(renderFatal(truncate(message, 2000), run.name).trim(), footerOf(run))
}

function footerOf({ links, runUrl, head }: WorkflowRun): string {
  return [reportLinks(links), link('The run and its summary', runUrl), head && code(head.slice(0, 7))]
    .filter(Boolean)
    .join(' · ')
}

function howToAccept({ report, acceptance, links, notices }: CommentInput): string {
  const { accepted, refusals, pullRequest, commit, label } = acceptance
  if (accepted.length === 0 && refusals.length === 0) return bullets(notices.map(prose))
  const ways = [
    labelAdvice(label),
    pullRequest && `Merge ${link(`pull request ${pullRequest.number}`, pullRequest.url)}.`,
    patchAdvice(acceptance, links)
  ].filter((way) => typeof way === 'string')
  return blocks(
    '### Accepting these changes',
    ...notices.map(prose),
    accepted.length > 0 &&
      commit === undefined &&
      blocks(
        `If they are intended, ${plural(accepted.length, 'test')} can be accepted:`,
        bullets([...ways, 'Run this on the branch, and commit what it writes.']),
        fenced('sh', acceptCommand(report, groupsToAccept(report), links))
      ),
    refusals.length > 0 && `${formatCount(refusals.length)} cannot be accepted, and the summary says why.`
  )
}
