// What --quiet, --verbose and --json change.
import path from 'node:path'
import { traceCommands, type TracedCommand } from '../common/command-trace.js'
import { printableLine } from '../common/printable.js'
import { shellCommand, splitLines } from '../common/text.js'
import { rewriteStdout } from '../common/toolkit-output.js'
import { hideInValue } from '../model/hide-report.js'
import type { Report } from '../model/report.js'
import { groupChanges } from '../report/changes/groups.js'
import { type CaptureResult, renderJson } from '../report/json.js'
import { program, readFlag } from './options.js'
import { terminal } from './terminal.js'

export function applyOutputFlags(): void {
  terminal.isQuiet = readFlag('quiet')
  if (readFlag('verbose')) traceCommands((command) => terminal.printAside(describeCommand(command)))
  if (!readFlag('json')) return
  terminal.leaveStdout()
  rewriteStdout((text) => {
    if (!TOOLKIT_DEBUG.test(text)) process.stderr.write(text)
    return ''
  })
}

/** The @actions libraries print debug commands that only a runner would hide. */
export const TOOLKIT_DEBUG = /^(::debug::|\[command\])/

function describeCommand({ words, cwd, request }: TracedCommand): string {
  // Quoting may rewrite a secret, so each word is hidden first.
  const hide = (text: string): string => terminal.redactor.hide(text).replace(/(?<=:\/\/)[^/@\s]+(?=@)/g, '***')
  const command = `cd ${shellCommand([hide(path.resolve(cwd))])} && ${shellCommand(words.map(hide))}`
  const sent = request === undefined ? '' : ` # is running, and is sent: ${splitLines(hide(request)).join(' ')}`
  return printableLine(`$ ${command}${sent}`)
}

/** With --json, prints report.json. A command calls this once, after everything that can fail. */
export function printJson(report: Report, capture?: CaptureResult): void {
  if (program.getOptionValue('json') !== true) return
  const json = renderJson(report, groupChanges(report), capture && hideInValue(capture, terminal.redactor))
  // A runner obeys `##[` anywhere in a line, and a terminal obeys C1 controls. Escaped, they parse to the same text.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  process.stdout.write(Buffer.from(json.replace(/#(?=#\[)|[\x7f-\x9f]/g, escape)))
}
