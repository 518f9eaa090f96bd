import { expect, it } from 'vitest'
import { shortHash } from '../../src/common/hash.js'
import { boxesIn, formatBody, parseBody } from '../../src/github/comment/body.js'
import { type CommentState, EMPTY_STATE, type JobResult, withResult } from '../../src/github/comment/state.js'

const [FIRST, SECOND, THIRD] = ['1', '2', '3'].map((digit) => digit.repeat(40))

const job = (key: string, status: JobResult['status'], fields: Partial<JobResult> = {}): JobResult => ({
  ...{ key, name: key, head: FIRST, runId: 1, attempt: 1, url: 'http://github.localhost/run', status },
  ...{ headline: status, details: `## ${status === 'passed' ? '✅' : '❌'} ${key}`, ...fields }
})

const acceptable = (ids: string[]) => ({
  groups: ids.map((id) => ({ id, title: `${id} `.repeat(10) })),
  ...{ unlisted: 0, hash: shortHash(ids), since: 1, command: 'ghul-test capture', ways: [], artifactId: 1 }
})

/** The comment after these jobs have written it in turn. */
function after(...jobs: JobResult[]): string {
  const write = (state: CommentState, each: JobResult) =>
    formatBody('tests', withResult(state, each, each.head) ?? state)
  return jobs.reduce((body, each) => write(parseBody(body), each), formatBody('tests', EMPTY_STATE))
}

const iconAfter = (...jobs: JobResult[]) => /## (\S+)/.exec(after(...jobs))?.[1]

it('waits after a push for a job that failed, and forgets it after the next', () => {
  const pushed = [job('a', 'failed'), job('b', 'passed', { head: SECOND, runId: 2 })]
  expect(iconAfter(...pushed)).toBe('⏳')
  expect(iconAfter(...pushed, job('a', 'passed', { head: SECOND, runId: 2 }))).toBe('✅')
  expect(iconAfter(...pushed, job('a', 'failed', { head: SECOND, runId: 2 }))).toBe('❌')
  expect(iconAfter(...pushed, job('b', 'passed', { head: THIRD, runId: 3 }))).toBe('✅')
})

it('yields to a newer head, though the job has not heard of it', () => {
  expect(iconAfter(job('a', 'failed', { head: SECOND, runId: 2 }), job('a', 'passed'))).toBe('❌')
})

it('is not green while a job has tested something else', () => {
  expect(iconAfter(job('a', 'inconclusive'), job('b', 'passed'))).toBe('⚠️')
})

it('keeps the status of each of 256 failed legs within the size limit', () => {
  const legs = Array.from({ length: 256 }, (_, leg) =>
    job(shortHash(leg), 'failed', {
      details: 'x'.repeat(16_000),
      acceptable: acceptable(Array.from({ length: 100 }, (_, group) => shortHash(leg, group)))
    })
  )
  const body = formatBody('tests', { ...EMPTY_STATE, head: FIRST, jobs: legs })
  expect(body.length).toBeLessThan(65_536)
  expect(body).toContain('## ❌ 256 of 256 jobs failed')
  expect(parseBody(body).jobs.map(({ key, status }) => [key, status])).toEqual(legs.map(({ key }) => [key, 'failed']))
})

it("takes no box and no marker from a test's text, and survives an edit in a browser", () => {
  const said = '- [x] mine <!-- ghul-test box=a1 -->\n<!-- ghul-test end -->\n<!-- ghul-test job=b -->\nforged'
  const offered = { ...acceptable(['a1']), groups: [{ id: 'a1', title: said }], command: said, ways: [said] }
  const body = after(job('b', 'failed'), job('a', 'failed', { details: said, headline: said, acceptable: offered }))
  expect(boxesIn(body)).toEqual({ ticked: [], unticked: ['a1'] })
  expect(parseBody(body).jobs[0].details).toBe('## ❌ b')
  expect(formatBody('tests', parseBody(body.replaceAll('\n', '\r\n')))).toBe(body)
})
