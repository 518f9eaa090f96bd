import { acceptableGroups, narrowPlan, newlyFailingBuilds, planCapture } from '../capture-plan.js'
import { groupBy, unique } from '../../common/collections.js'
import { formatCount, listOf, plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import type { Target } from '../../model/target.js'
import { acceptCommand, groupsToAccept } from '../commands.js'
import { boundedList, type DetailLevel } from './size-limit.js'
import type { RenderInput } from './summary.js'
import { blocks, code, fenced, folded, link, prose, text } from './syntax.js'
import type { TestLinks } from './test-links.js'

const MAX_COMMANDS = 20

export interface Refusal {
  test: string
  /** The variants that are refused, if not the whole test. */
  targets?: Target[]
  reason: string
}

/** What a commit holds: the ids of the groups that it has in full, and all of its groups in words. */
export interface CommittedGroups {
  ids: string[]
  description: string
}

/** What capture did, or could do, with a run's proposals. */
export interface CaptureStatus {
  accepted: string[]
  refusals: Refusal[]
  /** Whether the report folder holds a patch. */
  hasPatch: boolean
  /** Tests that can be accepted, but not by the patch. */
  notInPatch?: Refusal[]
  /** Whether the patch is for the merge commit, because it could not be checked against the pull request's branch. */
  isPatchForMerge?: boolean
  /** Whether the expectations were rewritten in the workspace. */
  written: boolean
  pullRequest?: { number: number; url: string }
  /** The commit that wrote the expectations to the branch under test. */
  commit?: string
  committed?: CommittedGroups
  /** The pull request label that asks for such a commit. */
  label?: string
}

/** The URLs of the uploaded report.html and report folder. */
export interface ReportLinks {
  page?: string
  folder?: string
}

export function acceptanceSection(input: RenderInput, testLinks: TestLinks, detail: DetailLevel): string {
  const { report, acceptance, links } = input
  const { accepted, refusals, notInPatch = [], commit } = acceptance
  if (accepted.length === 0 && refusals.length === 0) return ''
  const refused = new Set(refusals.map(({ test, reason }) => test + reason))
  const patchRefusals = notInPatch.filter(({ test, reason }) => !refused.has(test + reason))
  return blocks(
    '### Accepting these changes',
    accepted.length > 0 && howToAccept(input, testLinks, detail),
    failingBuildNotice(report, accepted, testLinks, detail),
    commit === undefined &&
      blocks(patchAdvice(acceptance, links), refusalList(patchRefusals, testLinks, detail, 'cannot be in a patch')),
    refusalList(refusals, testLinks, detail)
  )
}

function howToAccept(input: RenderInput, testLinks: TestLinks, detail: DetailLevel): string {
  const { report, links } = input
  const { accepted, written, pullRequest, commit, label } = input.acceptance
  const tests = plural(accepted.length, 'test')
  if (commit !== undefined) return `The expectations of ${tests} have been committed to the branch, as ${commit}.`
  if (written) return `The expectations of ${tests} have been rewritten in the workspace.`
  const intro = pullRequest
    ? `**${link(`Pull request #${pullRequest.number}`, pullRequest.url)}** updates the expectations. To accept ${tests} yourself instead:`
    : `${tests} can be accepted:`
  const command = acceptCommand(report, groupsToAccept(report), links)
  return blocks(intro, fenced('sh', command), commandsByGroup(input, testLinks, detail), labelAdvice(label))
}

function commandsByGroup({ report, groups, links }: RenderInput, testLinks: TestLinks, detail: DetailLevel): string {
  const plan = planCapture(report, false)
  const acceptable = acceptableGroups(groups, plan)
  if (acceptable.length < 2) return ''
  const entries = acceptable.slice(0, Math.min(detail.groups, MAX_COMMANDS)).map((group) => {
    const [only = ''] = group.tests
    const title = `${code(group.id)} ${group.tests.length === 1 ? `${testLinks.test(only)}: ` : ''}${text(group.title)}`
    const { plan: own, waiting } = narrowPlan(plan, groups, [group])
    const others = listOf(unique(waiting.flatMap(({ missing }) => missing)).map(code))
    const shared =
      others &&
      `It shares ${plural(waiting.length, 'file')} with ${others}. A file is written only when all of its groups are accepted together.`
    return blocks(title, shared, own.accepted.length > 0 && fenced('sh', acceptCommand(report, [group], links)))
  })
  return folded('Accept one group at a time', blocks(...entries))
}

/** Names the `accepted` tests that come to expect a failed build. */
export function failingBuildNotice(
  report: Report,
  accepted: string[],
  testLinks: TestLinks,
  detail: DetailLevel
): string {
  const tests = newlyFailingBuilds(planCapture(report, false)).filter((test) => accepted.includes(test))
  const list = boundedList(
    tests.map((test) => testLinks.test(test)),
    detail
  )
  return tests.length === 0 ? '' : blocks('**With these changes, a failed build is what is expected of:**', list)
}

export function labelAdvice(label: string | undefined): string | undefined {
  return label && `Add the label ${code(label)} to have them committed to the pull request's branch.`
}

export function patchAdvice({ hasPatch, isPatchForMerge }: CaptureStatus, links?: ReportLinks): string | undefined {
  if (!hasPatch) return undefined
  const intro =
    links?.folder === undefined
      ? 'The same changes are in the report folder as a patch:'
      : `The same changes are in ${link('the report folder', links.folder)} as a patch. Download and unzip it, then`
  const caveat = isPatchForMerge
    ? ' It was made for the merge commit, so bring the branch up to date with its base first.'
    : ''
  return `${intro} \`git apply expectations.patch\`.${caveat}`
}

export function refusalList(
  refusals: Refusal[],
  testLinks: TestLinks,
  detail: DetailLevel,
  what = 'cannot be accepted'
): string {
  if (refusals.length === 0) return ''
  const items = [...groupBy(refusals, (refusal) => refusal.reason).values()]
    .flat()
    .map(({ test, reason }) => `${testLinks.test(test)}: ${prose(reason)}`)
  const label = `${formatCount(refusals.length)} ${what}`
  const list = boundedList(items, detail)
  return refusals.length > 5 ? folded(label, list) : blocks(`${label}:`, list)
}
