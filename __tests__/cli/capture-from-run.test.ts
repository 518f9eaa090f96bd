import * as path from 'node:path'
import { buffer } from 'node:stream/consumers'
import { beforeAll, describe, expect, it } from 'vitest'
import { ZipFile } from 'yazl'
import { newArtifactName, type UploadDescription } from '../../src/pipeline/artifact-names.js'
import { artifactOf } from '../artifacts/support.js'
import { expectationsIn, ghulTest, idOf } from '../capture/support.js'
import { reportOf } from '../report/reports.js'
import type { Variables } from '../support/launch.js'
import { type Artifacts, startArtifacts } from '../support/loopback/artifacts.js'
import { listen, sendJson } from '../support/loopback/server.js'
import { type CliRun, runCli } from '../support/run-cli.js'
import { cloneOf, git, scratch, snapshot } from '../support/scratch.js'
import { CHANGED, scriptedRepository } from '../support/scripted.js'
import { folderWithScript } from '../targets/support.js'

const TOKEN = 'token-of-the-reviewer'

async function zipOf(folder: string): Promise<Buffer> {
  const zip = new ZipFile()
  for (const name of Object.keys(snapshot(folder))) zip.addFile(path.join(folder, name), name)
  zip.end()
  return buffer(zip.outputStream)
}

describe.concurrent('capture --from the address of a workflow run', () => {
  let origin: string
  let service: Artifacts
  let shards: CliRun[]
  let suites: Record<'a' | 'b', CliRun>
  const page = (run: string) => `${service.url}/ghul/sample/actions/runs/${run}`
  const upload = async (runId: string, { reportDir }: CliRun, given: Partial<UploadDescription> = {}) => {
    const name = newArtifactName({ checkName: 'tests', leg: '', step: 's', attempt: 1, isMerged: false, ...given })
    service.add({ runId, name, content: await zipOf(reportDir) })
  }
  const capture = async (from: string, args: string[] = [], env: Variables = {}, clone = cloneOf(origin)) => {
    const variables = { GITHUB_SERVER_URL: service.url, GITHUB_API_URL: service.url, GH_TOKEN: TOKEN, ...env }
    const run = await runCli(clone, ['capture', '--from', from, ...args], { env: variables, report: false })
    const { exitCode, stderr, log } = run
    return { exitCode, stderr, log, written: Object.values(expectationsIn(clone)).join('') }
  }
  const refusal = (words: string) => ({ exitCode: 2, stderr: expect.stringContaining(words), written: 'old\nold\n' })

  beforeAll(async () => {
    // Run 5 has passed in its second attempt.
    const github = await listen(({ url, response }) => {
      const isKnown = url.pathname.endsWith('/runs/5')
      sendJson(response, isKnown ? 200 : 404, isKnown ? { run_attempt: 2, conclusion: 'success' } : {})
    })
    service = await startArtifacts(github)
    origin = scriptedRepository({ a: CHANGED, b: { ...CHANGED, source: 'print other' } })
    const runs = await Promise.all(
      [['a'], ['b'], ['--shard', '1/2'], ['--shard', '2/2']].map((args) => ghulTest(cloneOf(origin), args))
    )
    suites = { a: runs[0]!, b: runs[1]! }
    shards = runs.slice(2)
    for (const [index, shard] of shards.entries()) await upload('1', shard, { shard: { index: index + 1, count: 2 } })
    await upload('2', suites.a, { checkName: 'first' })
    await upload('2', suites.b, { checkName: 'second' })
    await upload('3', suites.a)
    const started = reportOf([], { attempt: 2, fatal: true, problems: ['Not finished.'] })
    service.add({
      runId: '3',
      ...(await artifactOf(started, { checkName: 'tests', step: 's', stage: 'started' }))
    })
    await upload('3', suites.b, { attempt: 2 })
    await upload('5', suites.a)
    return () => Promise.all([service.close(), github.close()])
  })

  it('merges shards, with no toolchain', async () => {
    expect(await capture(`${page('1')}/job/7?pr=3`)).toMatchObject({ exitCode: 0, written: 'new\nother\n' })
  })

  it('chooses among suites by an id or an artifact, and otherwise lists them', async () => {
    const artifact = `${page('2')}/artifacts/${service.stored.find(({ name }) => name.includes('first'))?.id}`
    expect(await capture(page('2'))).toMatchObject(refusal(artifact))
    expect(await capture(artifact)).toMatchObject({ exitCode: 0, written: 'new\nold\n' })
    expect(await capture(page('2'), ['--accept', idOf(suites.b, 'b')])).toMatchObject({ written: 'old\nother\n' })
  })

  it('takes the newest attempt, unless the address names another', async () => {
    expect(await capture(page('3'))).toMatchObject({ exitCode: 0, written: 'old\nother\n' })
    expect(await capture(`${page('3')}/attempts/1`)).toMatchObject({ exitCode: 0, written: 'new\nold\n' })
    const outdated = await capture(page('3'), ['--accept', idOf(suites.a, 'a')])
    expect([outdated.exitCode === 0, outdated.written]).toEqual([false, 'old\nold\n'])
    expect(await capture(page('5'))).toMatchObject(refusal('Attempt 2 passed'))
  })

  it('says when there is no report, no token or no run in the address', async () => {
    expect(await capture(page('4'))).toMatchObject(refusal('has no report'))
    expect(await capture(page('1'), [], { GH_TOKEN: undefined, PATH: scratch() })).toMatchObject(refusal('GH_TOKEN'))
    expect(await capture(`${service.url}/ghul/sample/pull/1`)).toMatchObject(refusal('not the address of a workflow'))
  })

  it.skipIf(process.platform === 'win32')(
    'gives the token of gh to a remote alone, and not to a redirect',
    async () => {
      const seen: string[] = []
      const content = await zipOf(suites.a.reportDir)
      const name = newArtifactName({ checkName: 'tests', leg: '', step: 's', attempt: 1, isMerged: false })
      const server = await listen(({ url: { pathname, origin: own }, request, response }) => {
        seen.push(`${pathname.split('/').at(-1)} ${request.headers.authorization}`)
        const artifacts = [{ id: 1, name, size_in_bytes: content.length, expired: pathname.includes('/runs/9/') }]
        if (pathname === '/blob') response.end(content)
        else if (pathname.endsWith('/zip')) response.writeHead(302, { location: `${own}/blob` }).end()
        else sendJson(response, 200, { total_count: 1, artifacts })
      })
      const [address, clone] = [`${server.url}/ghul/sample/actions/runs/`, cloneOf(origin)]
      const gh = folderWithScript('gh', `echo ${TOKEN}`)
      const env = { GH_TOKEN: undefined, PATH: gh + path.delimiter + process.env.PATH }
      try {
        expect(await capture(`${address}8`)).toMatchObject(refusal('No token is sent'))
        expect(seen).toEqual([])
        git(clone, 'remote', 'set-url', 'origin', `${server.url}/ghul/sample.git`)
        expect(await capture(`${address}9`, [], env, clone)).toMatchObject(refusal('has expired'))
        const { written, log } = await capture(`${address}8`, [], env, clone)
        expect([written, log.includes(TOKEN)]).toEqual(['new\nold\n', false])
        expect(seen.slice(-2)).toEqual([`zip Bearer ${TOKEN}`, 'blob undefined'])
      } finally {
        await server.close()
      }
    }
  )
})
