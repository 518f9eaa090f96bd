import { Redactor } from '../../src/common/redactor.js'
import * as fs from 'node:fs'
import { expect, it } from 'vitest'
import { buildPage } from '../../scripts/bundle-page.js'
import { MIB } from '../../src/common/read-file.js'
import { ContentStore } from '../../src/model/content-store.js'
import type { Report } from '../../src/model/report.js'
import { contentsOf } from '../../src/report/html/contents.js'
import type { PageData } from '../../src/report/html/data.js'
import { renderPage } from '../../src/report/html/page.js'
import { crash, many, reportOf, result } from '../report/reports.js'
import { serviceFor } from '../artifacts/support.js'
import { host } from '../github/capture-support.js'
import { noticesOf, runAction } from '../support/run-action.js'
import { commit, git, scratch } from '../support/scratch.js'
import { CHANGED, SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { inputOf, picture, imageDiffers } from './reports.js'

const contents = (report: Report, store = new ContentStore(scratch(), new Redactor({}))) =>
  contentsOf(inputOf(report), store)

it('stays under 40 MiB when every part overflows, keeps the verdict and the failures, and counts the rest', async () => {
  const store = new ContentStore(scratch(), new Redactor({}))
  const heavy = (index: number) => store.put(Buffer.concat([picture(2, 2, index), Buffer.alloc(3.4 * MIB)]))
  const tests = [
    ...Array.from({ length: 3000 }, (_, index) => result(`t/${'long'.repeat(400)}-${index}`)),
    ...many(40, (index) => crash(`${index}${'<'.repeat(100_000)}`)),
    result('t/image-1', imageDiffers(heavy(0), heavy(1))),
    result('t/image-2', imageDiffers(heavy(2), heavy(3)))
  ]
  const warnings = Array.from({ length: 400 }, () => '<'.repeat(1000))
  const page = renderPage(inputOf(reportOf(tests, { warnings })), store, await buildPage())
  expect(Buffer.byteLength(page)).toBeLessThan(40 * MIB)

  const data: PageData = JSON.parse(/id="data">(.*?)<\/script>/.exec(page)?.[1] ?? '')
  const changes = data.groups.flatMap((group) => group.changes)
  const warningsShown = JSON.stringify(data.sections).split('<'.repeat(1000)).length - 1
  expect(data.totals).toMatchObject({ failed: 42, passed: 3000 })
  expect(data.tests.filter(({ status }) => status === 'failed')).toHaveLength(42)
  expect(data.groups.filter((group) => group.changes.length === 0)).toEqual([])
  expect(data.leftOut).toEqual([
    `${tests.length - data.tests.length} tests`,
    `${42 - changes.length} changes`,
    '1 image',
    expect.stringMatching(/^\d+ messages$/)
  ])
  expect(warningsShown).toBeGreaterThan(300)
  expect(parseInt(data.leftOut[3])).toBeGreaterThanOrEqual(400 - warningsShown)
})

it('takes nothing but PNG files from the content store', () => {
  const store = new ContentStore(scratch(), new Redactor({}))
  const [text, image] = [store.put(Buffer.from('a secret')), store.put(picture(1, 1))]
  const { images, data } = contents(reportOf([result('t/a', imageDiffers(text, image))]), store)
  expect([Object.keys(images), data.leftOut]).toEqual([[image], []])
})

it.each<[Partial<Report>, string]>([
  [{}, 'passed'],
  [{ cancelled: true }, 'failed'],
  [{ problems: ['Shard 2/2 is missing.'] }, 'failed'],
  [{ tests: [] }, 'skipped']
])('marks a run with %j as %s', (fields, status) => {
  expect(contents(reportOf([result('t/a')], fields)).data.verdict.status).toBe(status)
})

it('says in the report folder what went wrong with the upload and the comment', async (context) => {
  const repository = scriptedRepository({ changed: CHANGED })
  git(repository, 'checkout', '--quiet', '-b', 'feature')
  const head = commit(repository, { 'note.txt': '' })
  const { github, buttons } = await host(context, repository)
  const service = await serviceFor(context, github)
  buttons.open('feature')
  github.intercept = ({ method }) => (method === 'POST' ? { status: 403 } : undefined)
  service.intercept = (_, { name }) => (name === undefined || name.endsWith('.html') ? undefined : 403)
  const run = await runAction(repository, {
    github,
    event: { name: 'pull_request', sha: head, headSha: head },
    inputs: { ...SCRIPTED, comment: true },
    env: service.env()
  })

  const partOf = (page: string, id: string) => new RegExp(`id="${id}">(.*?)</script>`).exec(page)?.[1] ?? ''
  const page = fs.readFileSync(run.outputs.html, 'utf8')
  const notices = noticesOf(run).flatMap((notice) => notice.split('\n'))
  expect(notices.join()).toContain('comment')
  for (const words of ['The report was not uploaded', ...notices])
    expect(partOf(page, 'data')).toContain(JSON.stringify(words).slice(1, -1))
  // Only the page that was sent before the failure was known names the run.
  expect(JSON.parse(partOf(service.stored[0].content.toString(), 'commands')).links.run).toMatch(
    /\/actions\/runs\/1001$/
  )
  expect(JSON.parse(partOf(page, 'commands')).links).toEqual({ page: run.outputs['report-url'] })
})
