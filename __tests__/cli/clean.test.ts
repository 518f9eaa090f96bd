import * as fs from 'node:fs'
import * as path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, it } from 'vitest'
import { withFolderLocked } from '../../src/common/lock.js'
import { ghulTest, SUITE } from '../capture/support.js'
import { startCli } from '../support/run-cli.js'
import { snapshot, under, writeFiles } from '../support/scratch.js'
import { CHANGED, scriptedRepository } from '../support/scripted.js'

describe.concurrent('ghul-test clean', () => {
  it('is advised after many failures, and removes all that they left and nothing else', async () => {
    const variant = { ...CHANGED, 'test.json': '{ "build_targets": ["dotnet"] }' }
    const repository = scriptedRepository({ a: CHANGED, b: CHANGED, c: CHANGED, d: 'error no', e: CHANGED, variant })
    const mine = {
      'a/notes.out': '',
      'a/bin/Debug/x': '',
      'a/out/wasm/x': '',
      'a/data/run.out': '',
      'notes/run.out': ''
    }
    writeFiles(repository, under(SUITE, { ...mine, 'other/test.json': '{}', 'other/failed': '', 'other/run.out': '' }))
    const before = snapshot(repository)
    expect((await ghulTest(repository, [SUITE, `!${SUITE}/other`])).stdout).toMatch(/ghul-test init.*ghul-test clean/)
    const after = snapshot(repository)
    expect((await ghulTest(repository, ['clean', '--dry-run'])).stdout).toContain(`would remove ${SUITE}/a/failed\n`)
    expect(snapshot(repository)).toEqual(after)

    const { exitCode, stdout } = await ghulTest(repository, ['clean'])
    expect([exitCode, stdout]).toEqual([0, expect.stringContaining(`removed ${SUITE}/variant/.targets/\n`)])
    expect(snapshot(repository)).toEqual(before)
    await ghulTest(repository, ['init'])
    expect((await ghulTest(repository)).stdout).not.toContain('ghul-test clean')
  })

  it('keeps what git tracks, and what a link leads to', async () => {
    const project = { source: '', 'a.ghulproj': '', 'run.out': '', 'obj/project.assets.json': '' }
    const repository = scriptedRepository({ a: project })
    writeFiles(repository, { 'elsewhere/Debug/mine': '' })
    fs.symlinkSync(path.join(repository, 'elsewhere'), path.join(repository, SUITE, 'a/bin'), 'junction')
    const before = snapshot(repository)
    expect((await ghulTest(repository, ['clean'])).stdout).toBe('Nothing to remove.\n')
    expect(snapshot(repository)).toEqual(before)
  })

  it('waits for a run that has the folder', async () => {
    const repository = scriptedRepository({ a: '' })
    const folder = path.join(repository, SUITE, 'a')
    writeFiles(folder, { 'run.out': '' })
    const { finished } = await withFolderLocked(folder, { signal: new AbortController().signal }, async () => {
      const running = startCli(repository, ['clean'])
      let output = ''
      running.child.stdout.on('data', (chunk) => (output += chunk))
      while (output === '') await sleep(20)
      expect([output, fs.readdirSync(folder)]).toEqual([
        expect.stringContaining('Waiting'),
        expect.arrayContaining(['run.out'])
      ])
      return running
    })
    expect((await finished).stdout).toContain(`removed ${SUITE}/a/run.out`)
  })
})
