import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { getOctokit } from '@actions/github'
import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { startGitHub, type GitHub } from './github.js'

const annotation = { path: 'a/test.ghul', start_line: 1, end_line: 1, annotation_level: 'failure', message: 'wrong' }

const UPDATE_REFS = 'mutation ($input: UpdateRefsInput!) { updateRefs(input: $input) { clientMutationId } }'

describe('the loopback GitHub', () => {
  let gitDirectory: string
  let github: GitHub
  let head: string

  const post = (path: string, data: object) =>
    getOctokit('token', { baseUrl: github.url }).request(`POST /repos/ghul/sample/${path}`, { data })

  const annotate = (annotations: object[]) =>
    post('check-runs', { name: 'tests', head_sha: head, output: { title: 'title', summary: 'summary', annotations } })

  beforeEach(async () => {
    gitDirectory = mkdtempSync(join(tmpdir(), 'loopback-'))
    execFileSync('git', ['init', '--quiet', '--bare', gitDirectory])
    github = await startGitHub({ gitDirectory })
    const tree = await post('git/trees', {
      tree: [{ path: annotation.path, mode: '100644', content: 'entry() is si' }]
    })
    head = (await post('git/commits', { message: 'Start', tree: tree.data.sha })).data.sha
  })

  afterEach(async () => {
    await github.close()
    rmSync(gitDirectory, { recursive: true })
  })

  it('accepts annotations that are just within the limits', async () => {
    await annotate(Array(50).fill({ ...annotation, title: 'ū'.repeat(255), start_column: 1, end_column: 1 }))

    expect(github.violations).toEqual([])
    expect(github.checkRuns[0]?.annotations).toHaveLength(50)
  })

  it.each([
    ['51 annotations', Array(51).fill(annotation), 'more than 50 items'],
    ['a bad level', [{ ...annotation, annotation_level: 'error' }], 'annotation_level must be equal to one of'],
    ['a misspelt field', [{ ...annotation, startColumn: 1 }], 'additional properties startColumn'],
    ['a long title', [{ ...annotation, title: 'x'.repeat(256) }], 'title is longer than 255'],
    ['columns across lines', [{ ...annotation, end_line: 2, start_column: 1, end_column: 2 }], 'within one line'],
    ['an absolute path', [{ ...annotation, path: '/a/test.ghul' }], 'not relative']
  ])('rejects %s', async (_, annotations, violation) => {
    await expect(annotate(annotations)).rejects.toMatchObject({ status: 422 })

    expect(github.violations).toEqual([expect.stringContaining(violation)])
    expect(github.checkRuns).toEqual([])
  })

  it.each([
    ['an unknown field', 'query { viewer { logon } }', {}, 'Cannot query field "logon"'],
    [
      'a misspelt input',
      UPDATE_REFS,
      { repositoryId: 'R', refUpdates: [{ name: 'a', afterOid: 'b', before: 'c' }] },
      'Field "before" is not defined'
    ]
  ])('rejects GraphQL with %s', async (_, query, input, violation) => {
    await expect(getOctokit('token', { baseUrl: github.url }).graphql(query, { input })).rejects.toThrow(violation)

    expect(github.violations).toEqual([expect.stringContaining(violation)])
  })

  it('rejects an unknown endpoint', async () => {
    await expect(post('check-run', {})).rejects.toMatchObject({ status: 422 })

    expect(github.violations).toEqual(['POST /repos/ghul/sample/check-run: unknown endpoint'])
  })
})
