// Runs that judge only some tests, or some targets, share one pull request.
import { describe, expect, it } from 'vitest'
import type { Report } from '../../src/model/report.js'
import type { Target } from '../../src/model/target.js'
import { SUITE } from '../capture/support.js'
import { crash, result } from '../report/reports.js'
import { commit, git } from '../support/scratch.js'
import { CHANGED, scriptedRepository } from '../support/scripted.js'
import { EXPECTATION, host, oneTest, outputs, PASSING, printing } from './capture-support.js'

const changed = (...names: string[]) => names.map((name) => `M\t${SUITE}/${name}/run.expected`)

describe.concurrent('a change on offer', () => {
  it('stays until a run sees its test pass or change again, or the branch overtakes it', async (context) => {
    const workspace = scriptedRepository({ a: CHANGED, b: CHANGED, c: CHANGED, edited: CHANGED, gone: CHANGED })
    const { github, origin, offer, changes, show, states, tip } = await host(context, workspace)
    await Promise.all(
      [outputs({ a: 'one', edited: 'x' }), outputs({ b: 'one', gone: 'x' }), outputs({ c: null })].map((leg) =>
        offer(leg)
      )
    )
    expect([states(), changes()]).toEqual([['open'], changed('a', 'b', 'edited', 'gone')])

    git(workspace, 'rm', '--quiet', '-r', `${SUITE}/gone`)
    const head = commit(workspace, { [`${SUITE}/edited/run.expected`]: 'by hand\n' })
    git(workspace, 'push', '--quiet', origin, 'main')
    await offer(
      outputs({ a: 'two', b: null }),
      {},
      workspace,
      ({ tests }) => void (tests[1] = result(`${SUITE}/b`, crash()))
    )
    expect([changes(), show(EXPECTATION), git(origin, 'rev-parse', `${tip()}^@`)]).toEqual([
      changed('a', 'b'),
      'two',
      head
    ])
    expect(github.pulls[0]?.body).toMatch(/2 tests.*From other runs.*\[b\]/s)

    await offer(outputs({ a: null }))
    expect([states(), changes()]).toEqual([['open'], changed('b')])
  })

  it('stays while a run that still fails its test cannot offer a change of its own', async (context) => {
    const { offer, show, states } = await host(context, oneTest())
    await offer(printing('offered'))
    await offer(printing('offered'), {}, undefined, ({ tests: [{ proposal }] }) => {
      if (proposal) proposal.obstacle = 'it is refused'
    })
    expect([states(), show(EXPECTATION)]).toEqual([['open'], 'offered'])
  })

  it('is judged only by the targets that read its file', async (context) => {
    const { offer, changes, states } = await host(context, oneTest())
    const builtFor = (target: Target) => (report: Report) => report.tests.forEach((test) => (test.builtFor = target))
    await offer(printing('shared'), {}, undefined, builtFor('wasm'))
    await offer(PASSING)
    expect(changes()).toEqual(changed('a'))
    await offer({ [`${SUITE}/a`]: { 'run.dotnet.expected': 'own\n' } })
    await offer(PASSING, {}, undefined, builtFor('wasm'))
    expect([states(), changes()]).toEqual([['open'], [`A\t${SUITE}/a/run.dotnet.expected`]])
  })
})

it('sends 2,400 expectations in batches, and what inline text might alter as blobs', async (context) => {
  const images = (text: string) =>
    Object.fromEntries(Array.from({ length: 2398 }, (_, index) => [`${index}.png.expected`, `${text}${index % 2}`]))
  const { offer, changes, writes, show } = await host(context, oneTest())
  await offer({ [`${SUITE}/a`]: { ...images('picture'), 'run.expected': 'a\rb\n', 'warn.expected': '\ufeffmarked\n' } })
  const sent = (kind: string) => writes().filter(({ path }) => path.endsWith(kind)).length
  expect([changes().length, sent('/trees'), sent('/blobs'), show(EXPECTATION)]).toEqual([2400, 24, 2, 'a\rb'])
})
