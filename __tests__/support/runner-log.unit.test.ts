import { describe, expect, it } from 'vitest'
import { parseCommandFile, parseCommands, shownAnnotations } from './runner-log.js'

const messages = (log: string) => parseCommands(log).map((command) => command.message)

describe("the harness's reading of a step's output", () => {
  it('obeys commands wherever the runner would', () => {
    expect(messages(' \t::error::a\nx\r::WARNING::b\nsee ##[error]c\nx ::error::d\n::other::e')).toEqual([
      'a',
      'b',
      'c'
    ])
  })

  it('ignores commands until the stop token comes back', () => {
    expect(messages('::stop-commands::T\n::error::a\n##[error]b\n::T::\n::error::c')).toEqual(['T', 'c'])
  })

  it('unescapes once, and drops columns that span lines', () => {
    const log = '::error file=a%2Cb,line=1,endLine=2,col=1,endColumn=2::x%0Ay%250A'
    expect(shownAnnotations(parseCommands(log))).toStrictEqual([
      { level: 'error', file: 'a,b', line: 1, endLine: 2, message: 'x\ny%0A' }
    ])
  })

  it('shows ten annotations of each level', () => {
    expect(shownAnnotations(parseCommands('::error::a\n::notice::b\n::warning::\n'.repeat(11)))).toHaveLength(20)
  })

  it('reads both forms of output, and refuses an open one', () => {
    expect(parseCommandFile('a=1=2\nb<<END\nx\ny\nEND\nc<<E\n\nE\n')).toEqual({ a: '1=2', b: 'x\ny', c: '' })
    expect(() => parseCommandFile('b<<END\nx\n')).toThrow('b<<END')
  })
})
