import { plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import { groupChanges } from '../changes/groups.js'
import { type Refusal, refusalList } from './acceptance.js'
import { groupSections } from './group-sections.js'
import { Names } from './names.js'
import { boundedList, fitted } from './size-limit.js'
import { blocks, code, folded } from './syntax.js'

/** GitHub allows 65,536 characters, and no character is shorter than a byte. */
const MAX_BYTES = 65_000
/** Tells our pull requests from those of version 1.0. */
export const BODY_MARK = '<!-- ghul-capture -->'

interface BodyInput {
  report: Report
  accepted: string[]
  /** Tests whose changes come from other runs. */
  kept: string[]
  refusals: Refusal[]
  repositoryUrl: string
  branch: string
  /** The pull request under test. */
  original?: number
}

export function renderPullRequestBody({
  report,
  accepted,
  kept,
  refusals,
  repositoryUrl,
  branch,
  original
}: BodyInput): string {
  const names = new Names(report, repositoryUrl)
  const paths = new Set(accepted)
  const tests = report.tests.filter((test) => paths.has(test.path))
  const groups = groupChanges({ tests })
  const unfailed = tests.filter((test) => test.failures.length === 0).map((test) => names.test(test.path))
  const subject = original === undefined ? code(branch) : `#${original} (${code(branch)})`
  const lead = `${BODY_MARK}\n\nThis updates the expectations of ${plural(accepted.length + kept.length, 'test')} to what ${subject} now produces. **Merge it only if the changes below are intended.** After a rebase of that branch, wait for its next run: until then this still holds the old commits.`
  const notes = blocks(
    'Checks on this pull request may wait for approval, or not start: GitHub holds back workflows that `GITHUB_TOKEN` would set off. Approve them, or give the action the token of a GitHub App.',
    'Each run keeps this pull request current, and closes it when nothing is left to accept. If you close it, it stays closed for the same changes. Once someone else commits to its branch, the branch is left alone.'
  )
  return fitted(
    MAX_BYTES,
    (detail) =>
      blocks(
        lead,
        groupSections(groups, names, detail),
        unfailed.length > 0 && blocks('### First expectations of new tests', boundedList(unfailed, detail)),
        kept.length > 0 &&
          blocks(
            '### From other runs',
            'The last run did not judge these tests, so their changes stay.',
            boundedList(
              kept.map((test) => names.test(test)),
              detail
            )
          ),
        refusals.length > 0 && blocks('### Left out', refusalList(refusals, names, detail)),
        folded('Why checks may wait, and how this pull request is kept', notes)
      ),
    blocks(lead, notes)
  )
}
