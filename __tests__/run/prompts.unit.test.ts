import { PassThrough } from 'node:stream'
import { expect, it, onTestFinished, vi } from 'vitest'
import { answerPrompts } from '../../src/launch/launch.js'

it('takes a line written in pieces for no prompt, and answers a prompt written in pieces once', () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const stdin = new PassThrough()
  let transcript = ''
  const listen = answerPrompts(['one', 'two'])(stdin, (answer) => (transcript += answer.toString()))
  const printSlowly = (...pieces: string[]) => {
    for (const piece of pieces) {
      transcript += piece
      listen(Buffer.from(piece))
      vi.advanceTimersByTime(60)
    }
    vi.runAllTimers()
  }

  printSlowly('Wel', 'co', 'me', '\n')
  printSlowly('na', 'me', '? ')

  expect([transcript, String(stdin.read())]).toEqual(['Welcome\nname? one\n', 'one\n'])
})
