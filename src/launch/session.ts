import type { InteractiveInput } from '../common/process.js'
import { LF } from '../snapshot/compare.js'

/** A line may be written in pieces, so an unfinished one is a prompt only once the program falls silent. */
const SILENCE_MS = 100

/** Answers each prompt with the next line, and puts the answer in the transcript as a terminal would. */
export function session(answers: string[]): InteractiveInput {
  return (stdin, transcribe) => {
    const remaining = [...answers]
    let waiting: NodeJS.Timeout | undefined
    const answer = (): void => {
      clearTimeout(waiting)
      waiting = undefined
      const line = Buffer.from(`${remaining.shift() ?? ''}\n`)
      transcribe(line)
      if (remaining.length > 0) stdin.write(line)
      else stdin.end(line)
    }
    if (remaining.length === 0) stdin.end()
    // ghul-test also answers a program's last, unfinished line, and its snapshots show that.
    stdin.on('close', () => waiting && answer())
    return (chunk) => {
      clearTimeout(waiting)
      waiting = undefined
      if (chunk.at(-1) === LF || remaining.length === 0) return
      if (stdin.destroyed) answer()
      else waiting = setTimeout(answer, SILENCE_MS)
    }
  }
}
