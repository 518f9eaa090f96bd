export interface TracedCommand {
  words: readonly string[]
  cwd: string
  /** Set when `words` is a compiler server that runs already: the arguments of the build that it is sent. */
  request?: string
}

let listener: ((command: TracedCommand) => void) | undefined

/** From now on, `tell` hears of each command before it is run. */
export function traceCommands(tell: (command: TracedCommand) => void): void {
  listener = tell
}

export function announceCommand(command: TracedCommand): void {
  listener?.(command)
}
