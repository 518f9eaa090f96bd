import type { Report } from '../../model/report.js'
import type { Section } from '../blocks.js'
import type { Group } from '../changes/groups.js'
import { outlineOf } from '../outline.js'
import type { CaptureStatus, ReportLinks } from './acceptance.js'
import { markdownOf } from './from-blocks.js'
import { groupSections } from './group-sections.js'
import { type DetailLevel, renderWithinLimit } from './size-limit.js'
import { blocks, text } from './syntax.js'
import { TestLinks } from './test-links.js'

/** Below the runner's limit of 1 MiB, because masking a secret can lengthen the text. */
export const JOB_SUMMARY_BYTES = 1_000_000

/** What the summary, the comment and the page are rendered from. */
export interface RenderInput {
  report: Report
  groups: Group[]
  acceptance: CaptureStatus
  name: string
  repositoryUrl?: string
  links?: ReportLinks
  /** Notes on how the results were published, such as an upload that was skipped. */
  notices: string[]
}

/** Anything that the summary says besides the groups belongs in the outline, so that the page says it too. */
export function renderSummary(input: RenderInput, maxBytes: number): string {
  const { verdict, overview, beforeGroups, afterGroups } = outlineOf(input)
  const testLinks = new TestLinks(input.report, input.repositoryUrl)
  const heading = `## ${verdict.icon} ${text(verdict.words)}`
  const render = (detail: DetailLevel): string => {
    const section = (each: Section): string => markdownOf(each.blocks, testLinks, detail)
    const groups = groupSections(input.groups, testLinks, detail)
    return blocks(heading, text(overview), ...beforeGroups.map(section), groups, ...afterGroups.map(section))
  }
  return renderWithinLimit(maxBytes, render, heading)
}
