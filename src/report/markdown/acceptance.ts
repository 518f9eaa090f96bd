import { groupBy } from '../../common/collections.js'
import { count, plural } from '../../common/wording.js'
import type { Report } from '../../model/report.js'
import { localCommand } from '../commands.js'
import { blocks, fenced, folded, link, prose } from './syntax.js'
import type { Names } from './names.js'
import { boundedList, type Detail } from './size-limit.js'

export interface Refusal {
  test: string
  reason: string
}

/** What capture makes of a run. */
export interface Acceptance {
  accepted: string[]
  refusals: Refusal[]
  /** Whether the report folder holds a patch. */
  hasPatch: boolean
  /** Whether the expectations were rewritten in the workspace. */
  written: boolean
  pullRequest?: { number: number; url: string }
  /** The commit that took the expectations to the branch under test. */
  commit?: string
}

export function acceptanceSection(report: Report, acceptance: Acceptance, names: Names, detail: Detail): string {
  const { accepted, refusals, hasPatch, written, pullRequest } = acceptance
  if (accepted.length === 0 && refusals.length === 0) return ''
  const tests = plural(accepted.length, 'test')
  const lead = pullRequest
    ? `**${link(`Pull request #${pullRequest.number}`, pullRequest.url)}** updates the expectations. To accept ${tests} yourself instead:`
    : `${tests} can be accepted:`
  return blocks(
    '### Accepting these changes',
    accepted.length > 0 &&
      (written
        ? `The expectations of ${tests} have been rewritten in the workspace.`
        : blocks(lead, fenced('sh', localCommand(report, ['capture'], accepted)))),
    hasPatch &&
      'The same changes are in the report folder as a patch. Upload that folder as an artifact, then `git apply expectations.patch`.',
    refusalList(refusals, names, detail)
  )
}

export function refusalList(refusals: Refusal[], names: Names, detail: Detail): string {
  if (refusals.length === 0) return ''
  const items = [...groupBy(refusals, (refusal) => refusal.reason).values()]
    .flat()
    .map(({ test, reason }) => `${names.test(test)}: ${prose(reason)}`)
  const label = `${count(refusals.length)} cannot be accepted`
  return refusals.length > 5
    ? folded(label, boundedList(items, detail))
    : blocks(`${label}:`, boundedList(items, detail))
}
