import { groupBy, sum, unique } from '../../common/collections.js'
import { formatCount, listOf, plural } from '../../common/text.js'
import { hasFailed, type Report } from '../../model/report.js'
import { nameOf, type Target } from '../../model/target.js'
import { type Block, type Inline, paragraph, presentBlocks } from '../blocks.js'
import { acceptableGroups, groupsToAccept, narrowPlan, newlyFailingBuilds, planCapture } from '../capture-plan.js'
import { acceptCommand } from '../commands.js'
import type { RenderInput } from './summary.js'

const MAX_COMMANDS = 20
const MAX_REFUSALS_UNFOLDED = 5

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
  /** Those of `accepted` that have further changes, which were not asked for. */
  partial?: string[]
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
  /** The run that is about to get those uploads, for what is written before them. */
  run?: string
}

/** What this run has done about the changes, if anything. */
export function captureOutcome(input: RenderInput): Block[] {
  const { accepted, written, pullRequest, commit } = input.acceptance
  const tests = acceptedTests(input)
  if (accepted.length === 0 && commit === undefined && !pullRequest) return []
  const subject = accepted.length > 0 ? `The expectations of ${tests}` : 'The expectations'
  const outcome = (...content: Inline[]): Block[] => [{ kind: 'alert', level: 'note', blocks: [paragraph(...content)] }]
  if (commit !== undefined) return outcome(`${subject} have been committed to the branch, as ${commit}.`)
  if (written) return outcome(`${subject} have been rewritten in the workspace.`)
  if (!pullRequest) return []
  const content: Inline = { kind: 'link', text: `Pull request #${pullRequest.number}`, url: pullRequest.url }
  return outcome({ kind: 'strong', content }, ' updates the expectations.')
}

/** How to accept the changes, and which cannot be accepted. */
export function acceptanceAdvice(input: RenderInput): Block[] {
  const { report, acceptance, links } = input
  const { accepted, refusals, notInPatch = [], written, commit } = acceptance
  const refused = new Set(refusals.map(({ test, reason }) => test + reason))
  const patchRefusals = notInPatch.filter(({ test, reason }) => !refused.has(test + reason))
  const patch = patchAdvice(acceptance, links)
  const advice = presentBlocks(
    accepted.length > 0 && commit === undefined && !written && howToAccept(input),
    failingBuildNotice(report, accepted),
    commit === undefined &&
      presentBlocks(patch && paragraph(patch), refusalList(patchRefusals, 'cannot be in a patch')),
    refusalList(refusals)
  )
  return advice.length > 0 ? [{ kind: 'heading', text: 'Accepting these changes' }, ...advice] : []
}

/** Each variant counts, as it does in the verdict. */
function acceptedTests({ report, acceptance }: RenderInput): string {
  const refused = new Set(
    acceptance.refusals.flatMap(({ test, targets = [] }) => targets.map((target) => nameOf({ path: test, target })))
  )
  const failed = groupBy(
    report.tests.filter((test) => hasFailed(test) && !refused.has(nameOf(test))),
    (test) => test.path
  )
  return plural(sum(acceptance.accepted.map((test) => failed.get(test)?.length ?? 1)), 'test')
}

function howToAccept(input: RenderInput): Block[] {
  const { report, links, acceptance } = input
  const [tests, label] = [acceptedTests(input), labelAdvice(acceptance.label)]
  return presentBlocks(
    paragraph(acceptance.pullRequest ? `To accept ${tests} yourself instead:` : `${tests} can be accepted:`),
    { kind: 'command', command: acceptCommand(report, groupsToAccept(report), links) },
    commandsByGroup(input),
    label && paragraph(label)
  )
}

function commandsByGroup({ report, groups, links }: RenderInput): Block[] {
  const plan = planCapture(report, false)
  const acceptable = acceptableGroups(groups, plan)
  if (acceptable.length < 2) return []
  const entries = acceptable.slice(0, MAX_COMMANDS).map((group) => {
    const [only = ''] = group.tests
    const test: Inline[] = group.tests.length === 1 ? [{ kind: 'test', path: only }, ': '] : []
    const { plan: own, waiting } = narrowPlan(plan, groups, [group])
    const others = listOf(unique(waiting.flatMap(({ missing }) => missing)).map((id) => `\`${id}\``))
    const text = `It shares ${plural(waiting.length, 'file')} with ${others}. A file is written only when all of its groups are accepted together.`
    return presentBlocks(
      paragraph({ kind: 'code', text: group.id }, ' ', ...test, group.title),
      waiting.length > 0 && paragraph({ kind: 'prose', text }),
      own.accepted.length > 0 && { kind: 'command', command: acceptCommand(report, [group], links) }
    )
  })
  return [{ kind: 'folded', label: 'Accept one group at a time', blocks: [{ kind: 'series', entries }] }]
}

/** Names the `accepted` tests that come to expect a failed build. */
export function failingBuildNotice(report: Report, accepted: string[]): Block[] {
  const tests = newlyFailingBuilds(planCapture(report, false)).filter((test) => accepted.includes(test))
  if (tests.length === 0) return []
  return [
    paragraph({ kind: 'strong', content: 'With these changes, a failed build is what is expected of:' }),
    { kind: 'list', items: tests.map((path) => ({ kind: 'test', path })) }
  ]
}

export function labelAdvice(label: string | undefined): Inline[] | undefined {
  if (!label) return undefined
  return ['Add the label ', { kind: 'code', text: label }, " to have them committed to the pull request's branch."]
}

export function patchAdvice({ hasPatch, isPatchForMerge }: CaptureStatus, links?: ReportLinks): Inline[] | undefined {
  if (!hasPatch) return undefined
  const folder: Inline[] =
    links?.folder === undefined
      ? ['the report folder as a patch: ']
      : [{ kind: 'link', text: 'the report folder', url: links.folder }, ' as a patch. Download and unzip it, then ']
  const caveat = isPatchForMerge
    ? ' It was made for the merge commit, so bring the branch up to date with its base first.'
    : ''
  return ['The same changes are in ', ...folder, { kind: 'code', text: 'git apply expectations.patch' }, `.${caveat}`]
}

export function refusalList(refusals: Refusal[], what = 'cannot be accepted'): Block[] {
  if (refusals.length === 0) return []
  const items = [...groupBy(refusals, (refusal) => refusal.reason).values()]
    .flat()
    .map(({ test, reason }): Inline => [{ kind: 'test', path: test }, ': ', { kind: 'prose', text: reason }])
  const label = `${formatCount(sum(refusals.map(({ targets }) => targets?.length ?? 1)))} ${what}`
  const list: Block = { kind: 'list', items }
  return refusals.length > MAX_REFUSALS_UNFOLDED
    ? [{ kind: 'folded', label, blocks: [list] }]
    : [paragraph(`${label}:`), list]
}
