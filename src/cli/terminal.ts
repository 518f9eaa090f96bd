import path from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import picocolors from 'picocolors'
import type { Log } from '../common/log.js'
import { relativePosix } from '../common/paths.js'
import { escapeWorkflowCommands, printable } from '../common/printable.js'
import { Redactor } from '../common/redactor.js'
import { truncate, wrap } from '../common/text.js'
import { hasFailed, type TestResult } from '../model/report.js'
import type { Workspace } from '../model/settings.js'
import { progressLine, resultLine } from '../report/describe.js'

const BAR_WIDTH = 30
const USUAL_COLUMNS = 80

function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  if (NO_COLOR) return false
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && TERM !== 'dumb'
}

export const colours = picocolors.createColors(wantsColour() || false)

/** The command's output: plain lines, and in a terminal a progress bar below them. */
class Terminal {
  readonly redactor = new Redactor(process.env)
  readonly log: Log = {
    info: (message) => this.inform(printable(this.redactor.hide(message))),
    warn: (message) => {
      const text = printable(this.redactor.hide(message))
      if (this.isQuiet) this.printAside(`warning: ${text}`)
      else this.printLabelled('warning:', colours.yellow, text)
    },
    group: (title, work) => {
      // A download can be silent for a long time.
      if (this.isLive) this.inform(`${title}…`)
      return work().finally(() => this.showBar(''))
    }
  }

  /** Whether passes stay on a terminal, as failures do. */
  showsPasses = false
  /** Text to show after the progress bar. */
  hint = ''
  /** Whether to leave out progress and set-up, and to put warnings on stderr. */
  isQuiet = false

  private stream: NodeJS.WriteStream = process.stdout
  private isLive = process.stdout.isTTY && process.env.TERM !== 'dumb'
  private bar = ''
  private failed = 0

  /** The width of the terminal. Undefined where the output is plain lines, which a script may be reading. */
  get columns(): number | undefined {
    return this.isLive ? process.stdout.columns || USUAL_COLUMNS : undefined
  }

  /** Prints plain lines on stderr from now on, so that stdout is free for data. */
  leaveStdout(): void {
    this.stream = process.stderr
    this.isLive = false
  }

  /** `text` must be printable already, apart from our own colours. */
  print(text: string, end = '\n'): void {
    const { bar } = this
    this.showBar('')
    // main() filters the strings written to stdout, and leaves a Buffer alone.
    this.stream.write(Buffer.from(this.escaped(text) + end))
    this.showBar(bar)
  }

  /** As `print`, but always on stderr. */
  printAside(text: string): void {
    const { bar } = this
    this.showBar('')
    process.stderr.write(`${this.escaped(text)}\n`)
    this.showBar(bar)
  }

  error(message: string): void {
    this.showBar('')
    const text = `ghul-test: ${printable(this.redactor.hide(message))}`
    process.stderr.write(`${this.escaped(process.stderr.isTTY ? this.wrapped(text) : text)}\n`)
  }

  /** Sentences as a terminal should show them, with no word cut in two. Elsewhere they stay on one line. */
  wrapped(text: string): string {
    return this.columns === undefined ? text : wrap(text, this.columns)
  }

  /** Prints wrapped sentences after a coloured word. */
  printLabelled(label: string, paint: (text: string) => string, text: string): void {
    this.print(paint(label) + this.wrapped(`${label} ${text}`).slice(label.length))
  }

  /** A path from a report, as it is shown: relative to the working directory. */
  pathOf(file: string, { root, workingDirectory }: Workspace): string {
    const relative = relativePosix(workingDirectory, path.join(root, file))
    // Inside a test's folder, its name is clearer than a dot.
    return relative === '.' && this.isLive ? `../${path.basename(workingDirectory)}` : relative
  }

  /** `isCaptured` says that a capture may accept the result's failures, so that they are shown as changes. */
  progress(result: TestResult, name: string, done: number, total: number, isCaptured: boolean): void {
    if (this.isQuiet) return
    const { red, green, dim } = colours
    const worded = (line: string): string => (isCaptured ? line.replace('❌ fail:', '📝 changed:') : line)
    this.failed = (done === 1 ? 0 : this.failed) + Number(hasFailed(result) && !isCaptured)
    if (this.columns === undefined) {
      this.print(worded(progressLine(result, name, done, total)))
      return
    }
    if (this.showsPasses || hasFailed(result)) this.print(this.wrapped(worded(resultLine(result, name))))
    const counts = ` ${done}/${total}${this.failed > 0 ? `, ${this.failed} failed` : ''}${this.hint && dim(this.hint)}`
    const width = Math.max(0, Math.min(BAR_WIDTH, this.columns - stripVTControlCharacters(counts).length - 1))
    const filled = Math.floor((width * done) / total)
    this.showBar((this.failed > 0 ? red : green)('█'.repeat(filled)) + dim('░'.repeat(width - filled)) + counts)
  }

  /** In a terminal, set-up messages replace each other on the progress line, so that failures are the first thing printed. */
  private inform(message: string): void {
    if (this.isQuiet) return
    if (this.columns === undefined) this.print(message)
    else this.showBar(colours.dim(truncate(message.replace(/\s+/g, ' ') + this.hint, this.columns - 1)))
  }

  private showBar(bar: string): void {
    if (bar !== '' || this.bar !== '') process.stdout.write(`\r\x1b[K${bar}`)
    this.bar = bar
  }

  /** The command may run in a workflow, whose runner would obey workflow commands in its output. */
  private escaped(text: string): string {
    return process.env.GITHUB_ACTIONS ? escapeWorkflowCommands(text) : text
  }
}

/** There is one, because all output shares the progress bar's line. */
export const terminal = new Terminal()
