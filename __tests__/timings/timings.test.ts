import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { runAction, statuses } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { scratch, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

const nameOf = (test: string) => `integration-tests/${test}`
const fileOf = (tests: Record<string, number>) =>
  JSON.stringify({
    version: 1,
    milliseconds: Object.fromEntries(Object.entries(tests).map(([test, ms]) => [nameOf(test), ms]))
  })
const timingsIn = (folder: string) =>
  JSON.parse(fs.readFileSync(path.join(folder, 'timings.json'), 'utf8')).milliseconds

const HOUR = 3_600_000
const repository = () =>
  scriptedRepository(
    { a: '', b: '', c: '', d: CHANGED },
    { 'timings.json': fileOf({ d: 3 * HOUR, c: HOUR + 1, a: HOUR, b: HOUR, gone: HOUR }) }
  )

it.concurrent('deals and orders by timings, merges them, and refuses shards that read others', async () => {
  const [checkout, reports] = [repository(), scratch()]
  const shard = (index: number, name: string, timings: string) =>
    runAction(checkout, {
      inputs: { ...SCRIPTED, shard: `${index}/2`, timings, processes: 1, 'report-dir': path.join(reports, name) }
    })
  const first = await shard(1, 'first', 'timings.json')
  // The same timings, laid out in another way.
  writeFiles(checkout, { 'copy.json': `${fileOf({ a: HOUR, b: HOUR, c: HOUR + 1, d: 3 * HOUR, gone: HOUR })}\r\n` })
  const second = await shard(2, 'second', 'copy.json')
  expect(Object.keys(statuses(first))).toEqual([nameOf('d')])
  expect(second.log.match(/(?<=pass: integration-tests\/)\w/g)).toEqual(['c', 'a', 'b'])
  expect(timingsIn(first.reportDir)).toMatchObject({ [nameOf('a')]: HOUR, [nameOf('d')]: 3 * HOUR })

  const merged = await runCli(reports, ['merge', 'first', 'second'])
  expect(merged.report.problems).toEqual([])
  expect(Object.keys(timingsIn(merged.reportDir))).toEqual(['a', 'b', 'c', 'd'].map(nameOf))
  expect(timingsIn(merged.reportDir)).toEqual({ ...timingsIn(second.reportDir), [nameOf('d')]: 3 * HOUR })
  expect(timingsIn(merged.reportDir)[nameOf('a')]).toBeLessThan(HOUR)

  const without = await shard(2, 'without', 'not-yet.json')
  expect(Object.keys(statuses(without))).toEqual(['b', 'd'].map(nameOf))
  expect(without.log).toContain('Timings: not-yet.json (is missing')
  const refused = await runCli(reports, ['merge', 'first', 'without'])
  expect(refused.report.problems[0]).toMatch(/Shard 2\/2 .* read no timings, while .* read timings [0-9a-f]{12}/)
})

it.concurrent('reads the timings in its own report folder, and leaves a broken file as it is', async () => {
  const checkout = repository()
  const run = () =>
    runCli(checkout, [nameOf('a'), '--timings', 'out/timings.json', '--report-dir', 'out'], { env: SCRIPTED_ENV })
  writeFiles(checkout, { 'out/timings.json': fileOf({ b: 400 }) })
  expect(timingsIn((await run()).reportDir)).toEqual({ [nameOf('a')]: expect.any(Number), [nameOf('b')]: 400 })

  writeFiles(checkout, { 'out/timings.json': fileOf({ b: -1 }) })
  const broken = await run()
  expect([broken.exitCode, timingsIn(broken.reportDir)]).toEqual([2, { [nameOf('b')]: -1 }])
  expect(broken.log).toMatch(/timings\.json, line 1: .*integration-tests\/b/)
})
