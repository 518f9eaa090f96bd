import readline from 'node:readline'

const CTRL_C = '\x03'
const CTRL_D = '\x04'
const CTRL_Z = '\x1a'

/** What the user types: single keys in a terminal, and whole lines anywhere else. Both come in lower case. */
export class Keyboard {
  private readonly isTerminal = process.stdin.isTTY
  private readonly lines?: readline.Interface
  /** A script may give its answers before they are asked for. */
  private readonly early: string[] = []
  private resolveNext?: (key: string | undefined) => void
  private hasEnded = false

  /** `onKey` gets the keys that arrive while nothing waits in `next`. */
  constructor(
    signal: AbortSignal,
    private readonly onKey?: (key: string) => void
  ) {
    signal.addEventListener('abort', this.end)
    if (this.isTerminal) {
      readline.emitKeypressEvents(process.stdin)
      process.stdin.setRawMode(true).on('keypress', this.pressed).on('end', this.end).on('error', this.end).resume()
    } else {
      this.lines = readline.createInterface({ input: process.stdin, terminal: false })
      this.lines.on('line', (line) => this.deliver(line.trim())).on('close', this.end)
    }
  }

  /** The next line, or in a terminal the next of these keys. Undefined once no more can come. */
  async next(keys: string[]): Promise<string | undefined> {
    if (this.early.length > 0 || this.hasEnded) return this.early.shift()
    const typed = await new Promise<string | undefined>((resolve) => (this.resolveNext = resolve))
    return this.isTerminal && typed !== undefined && !keys.includes(typed) ? this.next(keys) : typed
  }

  close(): void {
    this.lines?.close()
    if (this.isTerminal) process.stdin.off('keypress', this.pressed).setRawMode(false).pause()
  }

  private readonly end = (): void => {
    this.hasEnded = true
    this.resolveNext?.(undefined)
  }

  /** In raw mode, the terminal no longer turns control keys into signals. */
  private readonly pressed = (key: string | undefined): void => {
    if (key === CTRL_C) process.emit('SIGINT', 'SIGINT')
    else if (key === CTRL_Z && process.platform !== 'win32') suspend()
    else if (key !== undefined) this.deliver(key === CTRL_D ? 'q' : key)
  }

  private deliver(typed: string): void {
    const { resolveNext } = this
    const key = typed.toLowerCase()
    this.resolveNext = undefined
    if (resolveNext) resolveNext(key)
    else if (this.onKey) this.onKey(key)
    else if (!this.isTerminal) this.early.push(key)
  }
}

function suspend(): void {
  process.stdin.setRawMode(false)
  // The whole job stops, with any npx that started it, and this call returns when it is resumed.
  process.kill(0, 'SIGTSTP')
  process.stdin.setRawMode(true)
}
