import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { PROJECT } from '../support/cached-build.js'

const read = (file: string) => fs.readFileSync(path.join(PROJECT, file), 'utf8')

/** Comments are left out, since one may outlive the message that it describes. */
const lines = fs
  .readdirSync(path.join(PROJECT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) => read(path.join('src', file)).split('\n'))
  .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))

/** An entry starts with its messages, and a colon comes before its remedy. */
const entries = read('docs/errors.md').match(/^- .*/gm) ?? []
const messagesOf = (entry: string) => /^- `(.+?)`: \S/.exec(entry)?.[1].split('` or `') ?? []

/** A `…` stands for a value that the source puts in. */
function isInSource(message: string): boolean {
  const parts = message.split('…').map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'))
  const pattern = new RegExp(parts.join('\\$\\{.+\\}\\S?'))
  return lines.some((line) => pattern.test(line))
}

it('starts each entry with a message, and gives a remedy', () => {
  expect(entries).not.toEqual([])
  expect(entries.filter((entry) => messagesOf(entry).length === 0)).toEqual([])
})

it('quotes only messages that are in src/', () => {
  expect(entries.flatMap(messagesOf).filter((message) => !isInSource(message))).toEqual([])
})

it('does not find a reworded message', () => {
  expect(isInSource('Shard … is absent')).toBe(false)
})
