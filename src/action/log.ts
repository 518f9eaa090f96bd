import * as core from '@actions/core'
import type { Log } from '../common/log.js'
import { codePoint, escapeWorkflowCommands, printable, printableLine } from '../common/printable.js'
import type { Redactor } from '../common/redactor.js'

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

  readonly group = <T>(title: string, work: () => Promise<T>): Promise<T> =>
    core.group(escapeWorkflowCommands(printableLine(this.redactor.hide(title))), work)

  annotate(level: 'error' | 'warning' | 'notice', message: string, properties?: core.AnnotationProperties): void {
    const file = properties?.file && this.redactor.hide(properties.file)
    core[level](withoutPairs(printable(this.redactor.hide(message))), file ? { ...properties, file } : properties)
  }
}

/**
 * The runner cuts a message at 256 UTF-16 units, and aborts the job if that splits a surrogate pair.
 * It masks its own secrets first, which can move any character to that place, so no pair is safe.
 */
function withoutPairs(text: string): string {
  return text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) => `⟨${codePoint(character)}⟩`)
}
