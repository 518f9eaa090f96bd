import type { TestContext } from 'vitest'
import { hostOnGitHub } from '../../support/hosted.js'
import { recordJob, recordRun } from '../../support/loopback/github/actions.js'
import { runAction } from '../../support/run-action.js'
import { cloneOf, commit, git } from '../../support/scratch.js'
import type { Choices } from '../choices.js'
import { apply, BREAKS, greenRepository, harmlessEdit } from './suite.js'
import { asInputs, coldRun, expectVerdict, shellTools } from './tools.js'

/** What becomes of a push's job. */
const FATES = ['cancelled', 'still running', 'skipped its step', 'tolerates failures', 'never started'] as const
type Fate = (typeof FATES)[number] | 'ends' | 'may not read runs'

/** Pushes commits that break and mend tests. Some jobs give no true verdict, and a harmless push follows those. */
export async function playOnlyChanged(choices: Choices, context: TestContext): Promise<void> {
  const { repository, push, violations } = await pushing(choices, context)
  await push('the first commit', 'ends', true)
  const fates = choices.shuffled(FATES)
  const breaks = choices.shuffled(Object.entries(BREAKS))
  for (const [index, [name, edit]] of breaks.entries()) {
    const undo = apply(repository, edit)
    const fate = index % 2 === 1 ? fates.pop() : undefined
    await push(`break ${name}`, fate ?? 'ends', false)
    if (fate) {
      apply(repository, harmlessEdit(choices))
      await push('a harmless edit', fates.length === 0 ? 'may not read runs' : 'ends', false)
    }
    apply(repository, undo)
    // After too many red runs the search for a base gives up, and a run of every test proves nothing here.
    if (index % 4 !== 3) continue
    apply(repository, harmlessEdit(choices))
    const mended = await push('mend it', 'ends', true)
    context.expect(mended?.report.selection.total, 'tests are left out').toBe(1)
  }
  context.expect(violations).toEqual([])
}

async function pushing(choices: Choices, { onTestFinished }: TestContext) {
  const repository = greenRepository(choices)
  const tools = shellTools()
  const github = await hostOnGitHub(repository)
  onTestFinished(() => github.close())

  async function push(what: string, fate: Fate, isGreen: boolean) {
    choices.note(`${what}; its job: ${fate}`)
    const before = git(repository, 'rev-parse', 'HEAD')
    const head = commit(repository)
    git(repository, 'push', '--quiet', 'origin', 'main')
    if (fate === 'never started') return undefined
    const workflowRun = recordRun(github, { head_sha: head })
    if (fate === 'cancelled' || fate === 'still running' || fate === 'skipped its step') {
      const conclusion = ({ cancelled: 'cancelled', 'still running': null, 'skipped its step': 'success' } as const)[
        fate
      ]
      return void recordJob(workflowRun, { conclusion, log: '' })
    }

    const checkout = cloneOf(repository, ...(choices.boolean() ? ['--no-local', '--depth=1'] : []))
    github.permissions.actions = fate === 'may not read runs' ? 'none' : 'read'
    const run = await runAction(checkout, {
      github,
      event: { name: 'push', before },
      env: { GITHUB_RUN_ID: `${workflowRun.id}` },
      inputs: { ...asInputs(tools), 'only-changed': true, 'fail-on-failure': fate !== 'tolerates failures' }
    })
    recordJob(workflowRun, { conclusion: run.exitCode === 0 ? 'success' : 'failure', log: run.stdout })
    await expectVerdict({ isGreen: run.outputs.conclusion === 'success', log: run.log }, isGreen, () =>
      coldRun(repository, tools)
    )
    return run
  }
  return { repository, push, violations: github.violations }
}
