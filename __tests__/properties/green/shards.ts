import type { TestContext } from 'vitest'
import { serviceFor } from '../../artifacts/support.js'
import { type ActionRun, runAction, startAction } from '../../support/run-action.js'
import { cloneOf, git, scratch } from '../../support/scratch.js'
import { scriptedRepository } from '../../support/scripted.js'
import type { Choices } from '../choices.js'
import { asInputs, coldRun, expectVerdict, shellTools } from './tools.js'

/** How one attempt at a shard's job differs from a healthy one. */
interface Conditions {
  inputs?: Record<string, string>
  /** A compiler in place of the usual one, which a whole cold run then uses too. */
  compiler?: string
  /** Every test fails with this. */
  env?: { WEATHER: 'bad' }
  end?: 'killed' | 'upload refused' | 'checkout failed'
}

const BAD_WEATHER = { WEATHER: 'bad' } as const

/** `others` are the tests of the other shards. */
const FAULTS: Record<string, (others: string[], choices: Choices) => Conditions> = {
  'a test fails': () => ({ env: BAD_WEATHER }),
  'the set-up fails': () => ({ compiler: 'missing/ghul.dll' }),
  'an input is bad': () => ({ env: BAD_WEATHER, inputs: { timeout: 'soon' } }),
  'the step is killed': () => ({ env: BAD_WEATHER, end: 'killed' }),
  'a test fails, and the upload is refused': () => ({ env: BAD_WEATHER, end: 'upload refused' }),
  'the checkout fails': () => ({ env: BAD_WEATHER, end: 'checkout failed' }),
  "a newer compiler breaks another shard's test": (others, choices) => ({
    compiler: shellTools(`[ $test != ${choices.one(others)} ] || invents=true`).compiler
  })
}

const verdictOf = ({ exitCode, outputs, log }: ActionRun) => ({
  isGreen: exitCode === 0 || outputs.conclusion === 'success',
  log
})

/** Re-runs the shards of one workflow run. The truth is a whole cold run under the conditions of the newest job. */
export async function playShards(choices: Choices, context: TestContext): Promise<void> {
  const { expect } = context
  const count = choices.integer(2, 3)
  const { names, runShard, merge, cold } = await workflowRun(count, choices, context)
  const first = await Promise.all(Array.from({ length: count }, (_, index) => runShard(index + 1, 1, {})))
  let attempt = 1
  for (const [name, conditionsOf] of choices.shuffled(Object.entries(FAULTS))) {
    const index = choices.integer(1, count)
    const own = first[index - 1]?.report.tests.map((test) => test.path.replace(/.*\//, ''))
    const others = names.filter((test) => !own?.includes(test))
    const conditions = conditionsOf(others, choices)
    choices.note(`shard ${index}/${count} runs again: ${name}`)
    const job = await runShard(index, ++attempt, conditions)
    // The workflow that was first published has no shard-result, and must be safe wherever an upload is possible.
    const needsResult = conditions.end === 'upload refused' || conditions.end === 'checkout failed'
    const merged = await merge(attempt, needsResult ? (job?.exitCode === 0 ? 'success' : 'failure') : '')
    await expectVerdict(verdictOf(merged), false, () => cold(conditions))
    choices.note('  and again, with no fault')
    expect((await runShard(index, ++attempt, {}))?.exitCode).toBe(0)
  }
  const last = await merge(attempt, 'success')
  await expectVerdict(verdictOf(last), true, () => cold({}))
  expect(last.outputs.passed).toBe(`${names.length}`)
}

async function workflowRun(count: number, choices: Choices, context: TestContext) {
  const service = await serviceFor(context)
  const names = Array.from({ length: choices.integer(count, 6) }, (_, index) => `t${index}`)
  const test = { source: 'echo "${WEATHER:-good}"\n', 'run.expected': 'good\n' }
  const repository = scriptedRepository(Object.fromEntries(names.map((name) => [name, test])))
  const event = { name: 'push' as const, sha: git(repository, 'rev-parse', 'HEAD') }
  const envOf = (job: string, attempt: number) => ({
    ...service.env(),
    GITHUB_JOB: job,
    GITHUB_RUN_ATTEMPT: `${attempt}`
  })
  // Each job has the same tools at a path of its own.
  const toolsOf = ({ compiler }: Conditions) => ({ ...asInputs(shellTools()), ...(compiler && { compiler }) })

  async function runShard(index: number, attempt: number, conditions: Conditions) {
    const { inputs, env, end } = conditions
    if (end === 'checkout failed') return undefined
    service.intercept = (call) => (end === 'upload refused' && call === 'CreateArtifact' ? 403 : undefined)
    const running = startAction(cloneOf(repository), {
      event,
      inputs: { ...toolsOf(conditions), shard: `${index}/${count}`, matrix: JSON.stringify({ index }), ...inputs },
      env: { ...envOf('shard', attempt), ...env }
    })
    if (end === 'killed') await running.waitFor('Find the tests').then(() => running.child.kill('SIGKILL'))
    return running.finished
  }
  const merge = (attempt: number, result: string) =>
    runAction(scratch(), {
      event,
      inputs: { 'merge-shards': true, 'shard-result': result, upload: false },
      env: envOf('tests', attempt)
    })
  const cold = (conditions: Conditions) => coldRun(repository, toolsOf(conditions), conditions.env)
  return { names, runShard, merge, cold }
}
