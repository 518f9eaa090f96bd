import { describe, expect, it } from 'vitest'
import { shortHash } from '../../src/common/hash.js'
import { boxesIn, formatBody, parseBody } from '../../src/github/comment/body.js'
import { type CommentState, EMPTY_STATE, type JobResult, withResult } from '../../src/github/comment/state.js'
import { boxesTickedBy, withTicks } from '../../src/github/comment/ticks.js'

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

it("forgets a step's failure when it passes with other inputs after a push, but not on the same head", () => {
  const failed = job('a', 'failed', { step: 'f' })
  expect(iconAfter(failed, job('b', 'passed', { step: 'f', runId: 2 }))).toBe('❌')
  expect(iconAfter(failed, job('b', 'passed', { step: 'f', runId: 2, head: SECOND }))).toBe('✅')
})

it('yields to a newer head, though the job has not heard of it', () => {
  expect(iconAfter(job('a', 'failed', { head: SECOND, runId: 2 }), job('a', 'passed'))).toBe('❌')
})

it('keeps the failure of one of two jobs that differ only in their runners, until a re-run', () => {
  const twins = [job('a', 'failed', { runner: 'one' }), job('a', 'passed', { runner: 'two' })]
  expect([iconAfter(...twins), iconAfter(...twins, job('a', 'passed', { attempt: 2 }))]).toEqual(['❌', '✅'])
})

it('keeps the result of the run on a capture, when the run under it ends later', () => {
  const capture = { commit: SECOND, head: FIRST, ids: [], description: 'a change' }
  const state = {
    ...EMPTY_STATE,
    head: SECOND,
    captures: [capture],
    jobs: [job('a', 'failed', { head: SECOND, runId: 2 })]
  }
  expect(withResult(state, job('a', 'passed'), SECOND)?.jobs).toEqual(state.jobs)
})

describe('after a capture', () => {
  const capture = { commit: SECOND, head: FIRST, ids: ['a1'], description: 'a change', checksWait: true }
  const failed = job('a', 'failed', { acceptable: acceptable(['a1']) })
  const captured = withResult(EMPTY_STATE, failed, SECOND, capture) ?? EMPTY_STATE
  const bodyWith = (state: CommentState, each: JobResult, now: string, made?: typeof capture) =>
    formatBody('tests', withResult(state, each, now, made) ?? state)

  it('a pass of the commit under it is not green', () => {
    const body = bodyWith(captured, job('a', 'passed', { attempt: 2 }), SECOND)
    expect(body).toMatch(/## ⚠️ 0 of 1 job passed on `2222222`.*It passed on 1111111.*from before that/s)
  })

  it('the comment is not green if the branch moved on before any job reported', () => {
    expect(bodyWith(EMPTY_STATE, failed, THIRD, capture)).toMatch(/-->\n### Accepted/)
  })

  it('a forced push that undoes it brings its box back, but a stale head in the same run does not', () => {
    const again = bodyWith(captured, { ...failed, runId: 2 }, FIRST)
    expect([boxesIn(again).unticked, again.includes('Accepted')]).toEqual([['a1'], false])
    expect(boxesIn(bodyWith(captured, { ...failed, key: 'b' }, FIRST)).unticked).toEqual([])
  })
})

it('is not green for a job that was cancelled, and keeps any result that the job has of that head', () => {
  const cancelled = job('a', 'cancelled', { head: SECOND, runId: 3, details: undefined })
  const onSecond = (status: JobResult['status']) => job('a', status, { head: SECOND, runId: 2 })
  expect(iconAfter(job('a', 'passed'), cancelled, job('b', 'passed', { head: SECOND, runId: 3 }))).toBe('⚠️')
  expect([iconAfter(onSecond('failed'), cancelled), iconAfter(cancelled, onSecond('failed'))]).toEqual(['❌', '❌'])
})

describe('a tick that is missing from the comment', () => {
  const shown = { ...parseBody(after(job('a', 'failed', { acceptable: acceptable(['a1', 'b2']) }))), edits: [] }
  const tick = { id: 1, sender: 'writer', before: formatBody('tests', shown), updatedAt: '2026-01-01T00:00:05Z' }
  const edit = { ...tick, after: formatBody('tests', { ...shown, ticked: ['a1'] }) }

  it.for([
    ['was lost, if our next edit had read an earlier version', '2026-01-01T00:00:01Z', [], ['a1']],
    ['was taken back, if our next edit had read a later one', '2026-01-01T00:00:09Z', [], []],
    ['was taken back, if our next edit had kept it', tick.updatedAt, ['a1'], []]
  ] as [string, string, string[], string[]][])('%s', ([, replaced, ticked, expected]) => {
    expect(withTicks({ ...shown, edits: [{ id: 'e', replaced, ticked }] }, edit, ['a1']).ticked).toEqual(expected)
  })

  it('is restored if a tick on a page that was out of date overwrote it, and our own edit ticks nothing', () => {
    const ours = formatBody('tests', { ...shown, ticked: ['b2'], edits: [{ id: 'e', ticked: [] }] })
    expect(boxesTickedBy({ ...tick, after: ours })).toEqual([])
    expect(withTicks(parseBody(edit.after), { ...edit, before: ours }, ['a1']).ticked).toEqual(['a1', 'b2'])
  })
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
