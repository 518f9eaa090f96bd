import { groupBy } from '../../common/collections.js'
import { formatCount, plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import { localCommand } from '../commands.js'
import { boundedList, type DetailLevel } from './size-limit.js'
import type { RenderInput } from './summary.js'
import { blocks, code, fenced, folded, link, prose } from './syntax.js'
import type { TestLinks } from './test-links.js'

export interface Refusal {
  test: string
  reason: string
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
    accepted.length > 0 && howToAccept(report, acceptance),
    commit === undefined &&
      blocks(patchAdvice(acceptance, links), refusalList(patchRefusals, testLinks, detail, 'cannot be in a patch')),
    refusalList(refusals, testLinks, detail)
  )
}

function howToAccept(report: Report, { accepted, written, pullRequest, commit, label }: CaptureStatus): string {
  const tests = plural(accepted.length, 'test')
  if (commit !== undefined) return `The expectations of ${tests} have been committed to the branch, as ${commit}.`
  if (written) return `The expectations of ${tests} have been rewritten in the workspace.`
  const intro = pullRequest
    ? `**${link(`Pull request #${pullRequest.number}`, pullRequest.url)}** updates the expectations. To accept ${tests} yourself instead:`
    : `${tests} can be accepted:`
  return blocks(intro, fenced('sh', localCommand(report, ['capture'], accepted)), labelAdvice(label))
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
