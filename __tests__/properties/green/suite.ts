// A small suite whose tests reach files in many ways, and the edits that break one test each.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { scratchRepository, writeFiles, type Files } from '../../support/scratch.js'
import { scriptedTests } from '../../support/scripted.js'
import type { Choices } from '../choices.js'

const [GOOD, BAD] = ['good\n', 'evil\n']
const program = (source: string, files: Files = {}) => ({ source: `${source}\n`, 'run.expected': GOOD, ...files })

/** Replaces a file below the suite, or with no text removes it. */
export interface Edit {
  /** The test that then fails. */
  test: string
  file: string
  text?: string
}

export const BREAKS: Record<string, Edit> = {
  'a source': { test: 'plain', file: 'plain/test.ghul', text: 'echo evil\n' },
  'an expectation': { test: 'plain', file: 'plain/run.expected', text: BAD },
  'a new source': { test: 'plain', file: 'plain/more.ghul', text: 'warn\n' },
  'a data file': { test: 'reader', file: 'reader/data.txt', text: BAD },
  'a removed data file': { test: 'reader', file: 'reader/data.txt' },
  "another test's file": { test: 'sibling', file: 'owner/sibling.txt', text: BAD },
  'a file that a nested source names': { test: 'nested', file: 'owner/nested.txt', text: BAD },
  'a file that run.args names': { test: 'argued', file: 'owner/argued.txt', text: BAD },
  "a link's target": { test: 'linked', file: 'owner/linked.txt', text: BAD },
  'a source outside the suite': { test: 'shared', file: '../lib/shared.ghul', text: 'echo evil\n' },
  'a test that is enabled': { test: 'off', file: 'off/disabled' }
}

export const inSuite = (repository: string, file = '') => path.join(repository, 'integration-tests', file)

export function greenRepository(choices: Choices): string {
  const sibling = (name: string) => choices.one([`../owner/${name}`, `./../owner/${name}`, `../plain/../owner/${name}`])
  const owned = ['sibling', 'nested', 'argued', 'linked'].map((name) => [`${name}.txt`, GOOD])
  const repository = scratchRepository({
    ...scriptedTests({
      plain: program('echo good'),
      idle: program('echo good'),
      owner: program('echo good', Object.fromEntries(owned)),
      reader: program('cat "data.txt"', { 'data.txt': GOOD }),
      sibling: program(`cat "${sibling('sibling.txt')}"`),
      nested: program('', { ghulflags: 'src/main.ghul', 'src/main.ghul': `cat "../owner/nested.txt"\n` }),
      argued: program('cat "$1"', { 'run.args': `${sibling('argued.txt')}\n` }),
      linked: program('cat link'),
      shared: program('', { ghulflags: '../../lib/shared.ghul' }),
      writer: program('echo good | tee written.txt'),
      off: program('echo evil', { disabled: '' })
    }),
    'lib/shared.ghul': 'echo good\n'
  })
  fs.symlinkSync('../owner/linked.txt', inSuite(repository, 'linked/link'))
  return repository
}

/** Makes an edit, and returns the edit that undoes it. */
export function apply(repository: string, edit: Edit): Edit {
  const file = inSuite(repository, edit.file)
  const before = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
  if (edit.text === undefined) fs.rmSync(file)
  else writeFiles(inSuite(repository), { [edit.file]: edit.text })
  return { ...edit, text: before }
}

/** An edit that breaks nothing, and reaches no other test. */
export const harmlessEdit = (choices: Choices): Edit => ({
  test: 'idle',
  file: 'idle/test.ghul',
  text: `echo good # ${choices.history.length}\n`
})
