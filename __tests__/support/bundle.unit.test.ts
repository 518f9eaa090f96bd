import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { fingerprint, FINGERPRINT_FILE, isDistCurrent } from '../../scripts/bundle-inputs.js'
import { scratch, writeFiles } from './scratch.js'

const INPUTS = ['src/a/b.ts', 'src/c.css', 'scripts/bundle.ts', 'package.json', 'package-lock.json', 'tsconfig.json']

function builtProject(): string {
  const project = scratch(Object.fromEntries(INPUTS.map((file) => [file, ''])))
  writeFiles(project, { [`dist/${FINGERPRINT_FILE}`]: fingerprint(project) })
  return project
}

it.each([...INPUTS, 'src/new.ts'])('does not test dist/ in place of the source once %s is written', (file) => {
  const project = builtProject()
  writeFiles(project, { [file]: 'changed' })
  expect(isDistCurrent(project)).toBe(false)
})

it.each(['src/a/b.ts', 'dist'])('does not once %s is removed', (file) => {
  const project = builtProject()
  fs.rmSync(path.join(project, file), { recursive: true })
  expect(isDistCurrent(project)).toBe(false)
})

it('does after changes that reach no bundle', () => {
  const project = builtProject()
  writeFiles(project, { 'README.md': '', 'scripts/demo.ts': '', 'src/a/.b.ts.swp': '' })
  expect(isDistCurrent(project)).toBe(true)
})
