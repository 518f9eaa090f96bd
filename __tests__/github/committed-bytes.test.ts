// What git stores for a file is not always what a checkout holds.
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { reportWanting, SUITE, type Wanted } from '../capture/support.js'
import { runAction } from '../support/run-action.js'
import { cloneOf, commit, git, scratch, scratchRepository, writeFiles } from '../support/scratch.js'
import { CHANGED, png, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { EXPECTATION, host, outputs } from './capture-support.js'

const hasLfs = spawnSync('git', ['lfs', 'version']).status === 0
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

/** Each test's attributes, and its run.expected before and after, as a checkout holds them. */
const CASES: Record<string, [string, string | Buffer | undefined, string | Buffer]> = {
  eol: ['text eol=crlf', 'old\r\n', 'new\r\n'],
  'new-text': ['text', undefined, 'new\r\n'],
  'new-auto': ['text=auto', undefined, 'new\r\n'],
  binary: ['-text', 'old\r\n', 'new\r\n'],
  encoding: ['working-tree-encoding=UTF-16LE', utf16('old\n'), utf16('new ū\n')],
  ident: ['ident', '$Id: 1 $ old\n', '$Id: 1 $ new\n'],
  filter: ['filter=upper', 'old\n', 'new\n']
}
const fileOf = (name: string) => `${SUITE}/${name}/run.expected`
const WANTED: Wanted = Object.fromEntries(
  Object.entries(CASES).map(([name, [, , after]]) => [`${SUITE}/${name}`, { 'run.expected': after }])
)

function withAttributes() {
  const workspace = scratchRepository({ 'upper.sh': 'tr a-z A-Z' })
  git(workspace, 'config', 'filter.upper.clean', 'sh upper.sh')
  git(workspace, 'config', 'filter.upper.smudge', 'tr A-Z a-z')
  for (const [name, [attributes, before]] of Object.entries(CASES)) {
    const files = { '.gitattributes': `*.expected ${attributes}\n`, ...(before && { 'run.expected': before }) }
    writeFiles(workspace, scriptedTests({ [name]: files }))
  }
  commit(workspace)
  return workspace
}

/** The tree that a person gets by writing the files and adding them. */
function byHand(workspace: string, names: string[]) {
  writeFiles(workspace, Object.fromEntries(names.map((name) => [fileOf(name), CASES[name][2]])))
  return added(workspace)
}

function added(workspace: string) {
  git(workspace, 'add', '--all')
  const tree = git(workspace, 'write-tree')
  git(workspace, 'reset', '--quiet', '--hard')
  return tree
}

describe.concurrent('a pull request and a patch', () => {
  it.for([
    ['a checkout', Object.keys(CASES)],
    ['no checkout', Object.keys(CASES).filter((name) => name !== 'filter')]
  ] as const)('hold what `git add` would store, given %s', async ([given, names], context) => {
    const workspace = withAttributes()
    const { origin, run, tip } = await host(context, workspace)
    const event = { name: 'push', sha: git(workspace, 'rev-parse', 'HEAD') } as const
    const objects = git(workspace, 'count-objects')
    const inputs = { 'merge-reports': reportWanting(workspace, WANTED) }
    const { outputs, summary } = await run({ event, inputs }, given === 'a checkout' ? workspace : scratch())
    expect(git(workspace, 'count-objects')).toBe(objects)
    expect(summary.includes('the filter "upper", which is not set up')).toBe(given === 'no checkout')
    git(workspace, 'apply', outputs.patch)
    expect([added(workspace), git(origin, 'rev-parse', `${tip()}^{tree}`)]).toEqual(
      Array(2).fill(byHand(workspace, [...names]))
    )
  })

  it('leave out, by name, a file whose filter fails', async (context) => {
    const workspace = withAttributes()
    git(workspace, 'config', 'filter.upper.clean', 'false')
    const { offer, captureBranches } = await host(context, workspace)
    const run = await offer(outputs({ filter: 'new' }))
    expect([captureBranches(), run.outputs.patch]).toEqual([[], ''])
    expect(run.summary).toMatch(/run\.expected cannot be stored.*filter 'upper' failed/)
  })

  it('never put raw bytes in the place of an LFS pointer', async (context) => {
    context.skip(!hasLfs, 'git-lfs is not installed')
    const workspace = scratchRepository({ '.gitattributes': '*.png.expected filter=lfs diff=lfs merge=lfs -text\n' })
    git(workspace, 'lfs', 'install', '--local', '--skip-repo')
    commit(workspace, scriptedTests({ a: CHANGED, plot: { 'old.png.expected': png('ff0000') } }))
    const { offer, changes } = await host(context, workspace)
    const images = { 'old.png.expected': png('00ff00'), 'new.png.expected': png('0000ff') }
    const run = await offer({ ...outputs({ a: 'new' }), [`${SUITE}/plot`]: images })
    expect([changes(), run.summary]).toEqual([
      [`M\t${EXPECTATION}`],
      expect.stringMatching(/old\.png\.expected.*Git LFS/)
    ])

    git(workspace, 'apply', run.outputs.patch)
    commit(workspace)
    for (const [name, image] of Object.entries(images)) {
      expect(fs.readFileSync(path.join(workspace, SUITE, 'plot', name))).toEqual(image)
      expect(git(workspace, 'show', `HEAD:${SUITE}/plot/${name}`)).toMatch(/^version https:\/\/git-lfs/)
    }
  })
})

it("makes a fork's patch for its branch, or says to bring that up to date", async (context) => {
  const source = scriptedRepository({ a: CHANGED, both: CHANGED })
  git(source, 'switch', '--quiet', '--create', 'feature')
  const headSha = commit(source, { file: 'changed' })
  git(source, 'switch', '--quiet', 'main')
  commit(source, { [fileOf('both')]: 'base\n' })
  git(source, 'merge', '--quiet', '--no-edit', 'feature')
  const { github } = await host(context, source)
  github.permissions = { contents: 'read', checks: 'none', pullRequests: 'none' }
  const workspace = cloneOf(source, '--no-local', '--depth=1')
  const inputs = { 'merge-reports': reportWanting(workspace, outputs({ a: 'new', both: 'new' })) }
  const options = { event: { name: 'pull_request', fork: true, headSha }, inputs } as const

  const run = await runAction(workspace, { ...options, github })
  git(source, 'switch', '--quiet', 'feature')
  git(source, 'apply', run.outputs.patch)
  expect(git(source, 'status', '--porcelain')).toBe(`M ${EXPECTATION}`)
  expect(run.summary).toMatch(/1 cannot be in a patch.*both.*bring the branch up to date/s)
  expect((await runAction(workspace, options)).summary).toContain(
    'made for the merge commit, so bring the branch up to date'
  )
})
