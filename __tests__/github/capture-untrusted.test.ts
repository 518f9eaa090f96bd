import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { reportWanting, SUITE, type Wanted } from '../capture/support.js'
import { runAction } from '../support/run-action.js'
import { cloneOf, commit, git, scratch, snapshot, writeFiles } from '../support/scratch.js'
import { CHANGED, scriptedRepository } from '../support/scripted.js'
import { EXPECTATION, host, printing } from './capture-support.js'

const OUTPUT = { 'run.expected': 'bad\n' }
const FORGED: Wanted = {
  '.github/workflows': OUTPUT,
  '.git/hooks': OUTPUT,
  [`${SUITE}/source`]: { 'test.ghul': 'bad', ...OUTPUT },
  [`${SUITE}/climbs`]: { '../../x.png.expected': 'bad' },
  [`${SUITE}/linked-file`]: OUTPUT,
  [`${SUITE}/linked-folder`]: OUTPUT,
  [`${SUITE}/replaces-folder`]: { 'warn.expected': 'bad\n', ...OUTPUT },
  [`${SUITE}/deletes-folder`]: { 'run.expected': null },
  [`${SUITE}/no-content`]: { 'run.expected': 'swapped\n' },
  [`${SUITE}/claims-to-be-new`]: OUTPUT
}

// Windows grants links only to some users.
describe.skipIf(isWindows).concurrent('a forged report', () => {
  let source: string
  let outside: string
  let report: string

  beforeAll(() => {
    outside = scratch({ ghulflags: '', 'run.expected': 'old\n' })
    const withFolder = { source: '', 'run.expected/keep': 'mine' }
    const plain = ['source', 'climbs', 'no-content', 'claims-to-be-new'].map((name) => [name, CHANGED])
    source = scriptedRepository(
      {
        a: { ...CHANGED, 'logo.png': 'mine' },
        ...Object.fromEntries(plain),
        'linked-file': '',
        'replaces-folder': withFolder,
        'deletes-folder': withFolder
      },
      { '.github/workflows/ci.yml': '' }
    )
    fs.symlinkSync(outside, path.join(source, SUITE, 'linked-folder'))
    fs.symlinkSync(path.join(outside, 'run.expected'), path.join(source, SUITE, 'linked-file/run.expected'))
    commit(source)
    const wanted = { ...FORGED, [`${SUITE}/a`]: { 'run.expected': 'new\n', 'logo.png.expected': 'other' } }
    report = reportWanting(source, wanted, ({ tests }) => {
      const proposal = tests.find((test) => test.path.endsWith('claims-to-be-new'))?.proposal
      if (proposal) proposal.age = 'new'
    })
    const contents = path.join(report, 'snapshot-content')
    for (const [hash, content] of Object.entries(snapshot(contents))) {
      if (content === 'swapped\n') writeFiles(contents, { [hash]: 'bad\n' })
    }
  })

  const refusedIn = (log: string) => [...log.matchAll(/^Not accepted: (.+?): /gm)].map(([, test]) => test).sort()

  it('gets only expectations of test folders into a pull request', async (context) => {
    const { run, changes } = await host(context, source)
    const { log } = await run({ inputs: { 'merge-reports': report } })
    expect(changes()).toEqual([`A\t${SUITE}/a/logo.png.expected`, `M\t${EXPECTATION}`])
    expect(refusedIn(log)).toEqual(Object.keys(FORGED).sort())
  })

  it('gets only those into the workspace, and nothing of a test that cannot be written whole', async () => {
    const workspace = cloneOf(source)
    const { log } = await runAction(workspace, { inputs: { 'merge-reports': report, capture: 'files' } })
    expect(git(workspace, 'status', '--porcelain')).toBe(`M ${EXPECTATION}\n?? ${SUITE}/a/logo.png.expected`)
    expect(refusedIn(log)).toEqual(Object.keys(FORGED).sort())
    expect(snapshot(outside)).toEqual({ ghulflags: '', 'run.expected': 'old\n' })
  })

  it('is refused whole when a path leaves the repository', async (context) => {
    const { github, offer } = await host(context, source)
    const run = await offer({ ...printing('new'), '../elsewhere': OUTPUT })
    expect([run.exitCode, run.log]).toEqual([1, expect.stringContaining('must be a path inside the repository')])
    expect(github.requests).toEqual([])
  })
})
