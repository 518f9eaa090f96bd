import * as fs from 'node:fs'
import * as path from 'node:path'
import fc from 'fast-check'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { unlessCancelled } from '../../src/common/cancellation.js'
import { compareBytewise } from '../../src/common/collections.js'
import { childEnvironmentFilter } from '../../src/common/environment.js'
import { describeFatalError, SetupError } from '../../src/common/errors.js'
import { createFolderAtomically } from '../../src/common/files.js'
import { headCommit, readLocalTree } from '../../src/common/git.js'
import { readJson } from '../../src/common/json.js'
import { isWithin } from '../../src/common/paths.js'
import { toUtf8 } from '../../src/common/read-file.js'
import { formatCount, formatDuration, splitLines, truncate, wrap } from '../../src/common/text.js'
import { git, scratch, scratchRepository, snapshot, writeFiles } from '../support/scratch.js'

describe('saved text', () => {
  it('reads the same from UTF-8 and UTF-16, with any byte-order mark', () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      const marked = `\ufeff${text}`
      const forms = [Buffer.from(marked), Buffer.from(marked, 'utf16le'), Buffer.from(marked, 'utf16le').swap16()]
      for (const saved of [Buffer.from(text), ...forms]) expect(toUtf8(saved).toString()).toBe(text)
    })
    fc.assert(property, { seed: 1 })
  })

  it('leaves a legacy code page as it is, rather than guess', () => {
    expect([...toUtf8(Buffer.of(0x63, 0xe9))]).toEqual([0x63, 0xe9])
  })
})

describe('JSON', () => {
  const read = (content: string | Buffer) =>
    readJson(path.join(scratch({ f: content }), 'f'), v.strictObject({ a: v.string() }), 'f.json')

  it('may have comments, trailing commas and any encoding', () => {
    expect(read(Buffer.from('\ufeff{ // note\r\n "a": "http://x/*,}", /* b */ }', 'utf16le'))).toEqual({
      a: 'http://x/*,}'
    })
  })

  it('may be in a legacy code page only in its comments', () => {
    expect(read(Buffer.from('{"a": "x"} // é', 'latin1'))).toEqual({ a: 'x' })
    expect(() => read(Buffer.from('{"a": "é"}', 'latin1'))).toThrow('Save it as UTF-8')
    expect(() => read(Buffer.from('{"a": "x"}', 'utf16le'))).toThrow('Save it as UTF-8')
  })

  it.each([
    ['', 'f.json, line 1: it is empty'],
    ['[]', 'f.json, line 1: it must hold an object in { }, not a list.'],
    ['null', 'f.json, line 1: it must be an object in { }, not null.'],
    ['{"a": 1}', 'f.json, line 1: a must be a text in double quotes, not 1.'],
    ['{"a": "", "b": 1}', 'f.json, line 1: b is not a known key']
  ])('is refused by name when it is %j', (content, message) => expect(() => read(content)).toThrow(message))
})

describe("a test's environment", () => {
  it('has no input, token or command file', () => {
    const kept = { PATH: '/bin', CI: 'true', GITHUB_SHA: 'abc', EMPTY: '' }
    const names = ['INPUT_TESTS', 'STATE_x', 'ACTIONS_RUNTIME_TOKEN', 'GITHUB_TOKEN', 'gh_token', 'GITHUB_ENV']
    const env = { ...kept, ...Object.fromEntries([...names, 'GITHUB_OUTPUT'].map((name) => [name, 'x'])) }
    const pairsOf = (variables: object) =>
      Object.entries(variables).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
    const withCopies = pairsOf({ ...env, COPY: 'dummy', HEADER: 'Bearer dummy' })
    const filter = childEnvironmentFilter('dummy')
    expect([filter(withCopies), filter(withCopies)]).toEqual([pairsOf(kept), pairsOf(kept)])
    expect(childEnvironmentFilter('')(pairsOf(env))).toEqual(pairsOf(kept))
  })
})

describe('publishing a folder', () => {
  it('leaves nothing when filling it fails', async () => {
    const parent = scratch()
    const publishing = createFolderAtomically(path.join(parent, 'tool'), async (staging) => {
      writeFiles(staging, { half: '' })
      throw new Error('cut off')
    })
    await expect(publishing).rejects.toThrow('cut off')
    expect(fs.readdirSync(parent)).toEqual([])
  })

  it('keeps one whole copy when two race', async () => {
    const parent = scratch()
    const publish = (name: string) =>
      createFolderAtomically(path.join(parent, 'tool'), async (staging) => writeFiles(staging, { [name]: '' }))
    await Promise.all([publish('first'), publish('second')])
    expect(snapshot(parent)).toEqual({ 'tool/first': '' })
  })
})

describe('git', () => {
  it('reads the head and its files, whatever their names', async () => {
    const root = scratchRepository({ 'a b/ū, 1.ghul': 'x' })
    const head = git(root, 'rev-parse', 'HEAD')
    expect(await headCommit(root)).toBe(head)
    const sha = git(root, 'hash-object', 'a b/ū, 1.ghul')
    expect(await readLocalTree(root, head)).toEqual(new Map([['a b/ū, 1.ghul', { mode: '100644', sha }]]))
    expect(await readLocalTree(root, '1'.repeat(40))).toBeUndefined()
  })

  it('has no answer outside a repository', async () => expect(await headCommit(scratch())).toBeUndefined())
})

describe('waiting unless cancelled', () => {
  it("gives the work's result or error", async () => {
    const { signal } = new AbortController()
    expect(await unlessCancelled(Promise.resolve(1), signal)).toBe(1)
    await expect(unlessCancelled(Promise.reject(new Error('no')), signal)).rejects.toThrow('no')
  })

  it('gives up on work that never ends', async () => {
    expect(await unlessCancelled(new Promise(() => {}), AbortSignal.timeout(1))).toBeUndefined()
  })
})

describe('small helpers', () => {
  it('wrap at spaces, and keep long words, indents and line breaks', () => {
    expect(wrap('one two three /a/long/path end\n\n  an indented line', 9)).toBe(
      'one two\nthree\n/a/long/path\nend\n\n  an\nindented\nline'
    )
    expect(wrap('just fits', 9)).toBe('just fits')
  })

  it('write numbers and times for people', () => {
    expect([formatCount(999), formatCount(1_234_567), formatDuration(1234), formatDuration(119_700)]).toEqual([
      '999',
      '1,234,567',
      '1.2 s',
      '2 min 0 s'
    ])
  })

  it('clip between characters', () => expect([truncate('a😀b', 3), truncate('abc', 3)]).toEqual(['a…', 'abc']))

  it('split lines, keeping blank ones', () => {
    expect(['', '\n', 'a\r\n\r\nb'].map(splitLines)).toEqual([[], [''], ['a', '', 'b']])
  })

  it('order by UTF-8 bytes', () => {
    expect(['😀', 'a', '\uff5e', 'B'].sort(compareBytewise)).toEqual(['B', 'a', '\uff5e', '😀'])
  })

  it('tell a folder from one that only begins like it', () => {
    expect(['a', 'a/..b', 'ab', '.'].map((file) => isWithin('a', file))).toEqual([true, true, false, false])
  })

  it('show a stack only for a fault of our own', () => {
    expect(describeFatalError(new SetupError('yours'))).toBe('yours')
    expect(describeFatalError(new Error('ours'))).toMatch(/ours\n +at /)
  })
})
