import * as core from '@actions/core'
import picocolors from 'picocolors'
import type { Log } from '../common/log.js'
import { codePoint, escapeWorkflowCommands, printable, printableLine } from '../common/printable.js'
import type { Redactor } from '../common/redactor.js'
import type { Group } from '../report/changes/groups.js'
import { renderGroupBody, renderGroupHeading } from '../report/terminal.js'

/** Further warnings about files go only to the log and the summary, so that they do not crowd the pull request. */
const MAX_FILE_WARNINGS = 3

/** The job's log. Every message has its secrets hidden, and cannot be taken for a workflow command. */
export class ActionLog implements Log {
  private fileWarnings = 0

  constructor(private readonly redactor: Redactor) {}

  readonly info = (message: string): void => core.info(escapeWorkflowCommands(printable(this.redactor.hide(message))))

  readonly warn = (message: string, file?: string): void => {
    if (file === undefined) this.annotate('warning', message)
    else if (this.fileWarnings++ < MAX_FILE_WARNINGS) this.annotate('warning', message, { file, startLine: 1 })
    else this.info(`Advice: ${message}`)
  }

  readonly group = <T>(title: string, work: () => Promise<T>): Promise<T> => core.group(this.asTitle(title), work)

  /** Each group is folded under its title, so that one change in many tests takes one line. */
  failures(groups: Group[]): void {
    const style = { colours: picocolors.createColors(false), shown: (file: string) => file }
    for (const group of groups) {
      core.startGroup(this.asTitle(`❌ ${renderGroupHeading(group, style)}`))
      this.info(renderGroupBody(group, style, true).trimEnd())
      core.endGroup()
    }
  }

  annotate(level: 'error' | 'warning' | 'notice', message: string, properties?: core.AnnotationProperties): void {
    const file = properties?.file && this.redactor.hide(properties.file)
    core[level](withoutPairs(printable(this.redactor.hide(message))), file ? { ...properties, file } : properties)
  }

  private asTitle(text: string): string {
    return escapeWorkflowCommands(printableLine(this.redactor.hide(text)))
  }
}

/**
 * The runner cuts a message at 256 UTF-16 units, and aborts the job if that splits a surrogate pair.
 * It masks its own secrets first, which can move any character to that place, so no pair is safe.
 */
function withoutPairs(text: string): string {
  return text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) => `⟨${codePoint(character)}⟩`)
}
