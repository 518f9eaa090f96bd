import * as core from '@actions/core'
import type { Log } from '../common/log.js'
import { defuse, printable, printableLine } from '../common/printable.js'

export const actionLog: Log = {
  info: (message) => core.info(defuse(printable(message))),
  warn: (message) => core.warning(printable(message)),
  group: (title, work) => core.group(defuse(printableLine(title)), work)
}
