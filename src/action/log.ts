import * as core from '@actions/core'
import type { Log } from '../common/log.js'
import { defuse, printable, printableLine } from '../common/printable.js'
import { hide } from '../common/secrets.js'
import { issueCommand } from '../github/workflow-command.js'

/** The rest are in the log and the summary, where they crowd no pull request. */
const MOST_ADVICE_ANNOTATED = 3
let adviceGiven = 0

export const actionLog: Log = {
  info: (message) => core.info(defuse(printable(hide(message)))),
  warn: (message, advisedFile) => {
    if (advisedFile === undefined) issueCommand('warning', message)
    else if (adviceGiven++ < MOST_ADVICE_ANNOTATED)
      issueCommand('warning', message, { file: advisedFile, startLine: 1 })
    else actionLog.info(`Advice: ${message}`)
  },
  group: (title, work) => core.group(defuse(printableLine(hide(title))), work)
}
