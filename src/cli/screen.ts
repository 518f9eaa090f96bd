import picocolors from 'picocolors'
import type { Log } from '../common/log.js'
import { defuse, printable } from '../common/printable.js'
import { hide } from '../common/secrets.js'
import type { TestResult } from '../model/report.js'
import { hasFailed } from '../model/totals.js'
import { progressLine } from '../report/progress.js'

const BAR_WIDTH = 30

function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  if (NO_COLOR) return false
  return FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && TERM !== 'dumb'
}

/** The command's output: plain lines, and in a terminal a progress bar below them. */
export class Screen {
  readonly colours = picocolors.createColors(wantsColour() || false)
  readonly log: Log = {
    info: (message) => this.print(printable(hide(message))),
    warn: (message) => this.print(`${this.colours.yellow('warning:')} ${printable(hide(message))}`),
    group: (_title, work) => work().finally(() => this.showBar(''))
  }

  private readonly isLive = process.stdout.isTTY && process.env.TERM !== 'dumb'
  private bar = ''
  private failed = 0

  /** `text` must be printable already, apart from our own colours. */
  print(text: string, end = '\n'): void {
    const { bar } = this
    this.showBar('')
    // As bytes, it passes the filter that hides the toolkit's commands.
    process.stdout.write(Buffer.from(this.inert(text) + end))
    this.showBar(bar)
  }

  error(message: string): void {
    process.stderr.write(`${this.inert(`ghul-test: ${printable(hide(message))}`)}\n`)
  }

  progress(result: TestResult, name: string, done: number, total: number): void {
    const { red, green, dim } = this.colours
    if (hasFailed(result)) this.failed++
    if (!this.isLive || hasFailed(result)) this.print(progressLine(result, name, done, total))
    if (!this.isLive) return
    const counts = ` ${done}/${total}${this.failed > 0 ? `, ${this.failed} failed` : ''}`
    const width = Math.max(0, Math.min(BAR_WIDTH, (process.stdout.columns || 80) - counts.length - 1))
    const filled = Math.floor((width * done) / total)
    this.showBar((this.failed > 0 ? red : green)('█'.repeat(filled)) + dim('░'.repeat(width - filled)) + counts)
  }

  private showBar(bar: string): void {
    if (bar !== '' || this.bar !== '') process.stdout.write(`\r\x1b[K${bar}`)
    this.bar = bar
  }

  /** The command may be a step of a workflow too. */
  private inert(text: string): string {
    return process.env.GITHUB_ACTIONS ? defuse(text) : text
  }
}
