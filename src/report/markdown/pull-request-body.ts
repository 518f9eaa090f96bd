import { plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import { groupChanges } from '../changes/groups.js'
import { failingBuildNotice, type Refusal, refusalList } from './acceptance.js'
import { markdownOf } from './from-blocks.js'
import { groupSections } from './group-sections.js'
import { boundedList, type DetailLevel, renderWithinLimit } from './size-limit.js'
import { blocks, code, folded } from './syntax.js'
import { TestLinks } from './test-links.js'

/** GitHub's limit is 65,536 characters. */
const MAX_BYTES = 65_000
/** Marks a pull request as opened by capture. Those that version 1.0 opened lack it. */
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

export function renderPullRequestBody(input: BodyInput): string {
  const { report, accepted, kept, refusals, repositoryUrl, branch, original } = input
  const testLinks = new TestLinks(report, repositoryUrl)
  const paths = new Set(accepted)
  const tests = report.tests.filter((test) => paths.has(test.path))
  const groups = groupChanges({ tests })
  const keptTests = kept.map((test) => testLinks.test(test))
  const subject = original === undefined ? code(branch) : `#${original} (${code(branch)})`
  const intro = `${BODY_MARK}\n\nThis updates the expectations of ${plural(accepted.length + kept.length, 'test')} to what ${subject} now produces. **Merge it only if the changes below are intended.** After a rebase of that branch, wait for its next run: until then this still holds the old commits.`
  const notes = blocks(
    'Checks on this pull request may wait for approval, or not start: GitHub holds back workflows that `GITHUB_TOKEN` would set off. Approve them, or give the action the token of a GitHub App.',
    'Each run keeps this pull request current, and closes it when nothing is left to accept. If you close it, it stays closed for the same changes. Once someone else commits to its branch, the branch is left alone.'
  )
  const keptNote = 'The last run did not judge these tests, so their changes stay.'
  const render = (detail: DetailLevel): string =>
    blocks(
      intro,
      groupSections(groups, testLinks, detail),
      markdownOf(failingBuildNotice(report, accepted), testLinks, detail),
      kept.length > 0 && blocks('### From other runs', keptNote, boundedList(keptTests, detail)),
      refusals.length > 0 && blocks('### Left out', markdownOf(refusalList(refusals), testLinks, detail)),
      folded('Why checks may wait, and how this pull request is kept', notes)
    )
  return renderWithinLimit(MAX_BYTES, render, blocks(intro, notes))
}
