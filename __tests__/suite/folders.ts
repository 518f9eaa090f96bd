import { afterAll } from 'vitest'
import { rewriteStdout } from '../../src/common/toolkit-output.js'
import { readConfiguration } from '../../src/suite/configuration.js'
import { type Selection, selectTests } from '../../src/suite/select.js'
import { settingsFrom } from '../model/given.js'
import { type Files, scratch, under } from '../support/scratch.js'

afterAll(rewriteStdout((text) => (text.startsWith('::debug::') ? '' : text)))

/** The files of a plain test in each folder. */
export function testsAt(...folders: string[]): Files {
  return Object.assign({}, ...folders.map((folder) => under(folder, { ghulflags: '', 'test.ghul': '' })))
}

/** What these inputs select from a repository of these files. */
export function select(files: Files, inputs: Record<string, string> = {}): Promise<Selection> {
  const root = scratch(files)
  const settings = settingsFrom(root, { tests: 't', ...inputs })
  return selectTests(settings, readConfiguration(root, settings.config))
}
