import { expect, type TestContext } from 'vitest'
import type { Report } from '../../src/model/report.js'
import { reportWanting, SUITE, type Wanted } from '../capture/support.js'
import { startGitHub } from '../support/loopback/github.js'
import { Buttons } from '../support/loopback/github/buttons.js'
import { runAction, type ActionOptions } from '../support/run-action.js'
import { cloneOf, git } from '../support/scratch.js'
import { CHANGED, scriptedRepository } from '../support/scripted.js'

export const EXPECTATION = `${SUITE}/a/run.expected`
export const PASSING: Wanted = { [`${SUITE}/a`]: {} }

/** What these tests now print. Null stands for a pass. */
export const outputs = (tests: Record<string, string | null>): Wanted =>
  Object.fromEntries(
    Object.entries(tests).map(([name, output]) => [
      `${SUITE}/${name}`,
      output === null ? {} : { 'run.expected': `${output}\n` }
    ])
  )

export const oneTest = () => scriptedRepository({ a: CHANGED })
export const printing = (output: string): Wanted => outputs({ a: output })

export type Host = Awaited<ReturnType<typeof host>>

/** Serves a copy of `source` until the test ends, and then checks that no request broke GitHub's rules. */
export async function host({ onTestFinished }: TestContext, workspace: string, source = workspace) {
  const origin = cloneOf(source, '--bare')
  const github = await startGitHub({ gitDirectory: origin })
  onTestFinished(async () => {
    await github.close()
    expect(github.violations).toEqual([])
  })

  const run = ({ inputs, ...options }: ActionOptions = {}, checkout = workspace) =>
    runAction(checkout, { github, ...options, inputs: { capture: 'pull-request', ...inputs } })
  const captureBranches = () =>
    git(origin, 'for-each-ref', '--format=%(refname:short)', 'refs/heads/ghul-capture').split('\n').filter(Boolean)
  const tip = () => git(origin, 'rev-parse', captureBranches().at(-1) ?? 'no capture branch')
  return {
    github,
    origin,
    buttons: new Buttons(origin, github),
    run,
    captureBranches,
    tip,
    /** Runs the action on a finished report. */
    offer: (wanted: Wanted, options: ActionOptions = {}, checkout = workspace, tamper?: (report: Report) => void) =>
      run(
        { ...options, inputs: { 'merge-reports': reportWanting(checkout, wanted, tamper), ...options.inputs } },
        checkout
      ),
    show: (file: string) => git(origin, 'show', `${tip()}:${file}`),
    /** What the pull request shows as changed. */
    changes: (base = 'main') => git(origin, 'diff', '--name-status', '--no-renames', `${base}...${tip()}`).split('\n'),
    states: () => github.pulls.map(({ state }) => state),
    writes: () => github.requests.filter(({ method }) => method !== 'GET'),
    /** A person's commit on a branch, which starts from main if it is not there. */
    pushTo(branch: string) {
      const parent = git(origin, 'for-each-ref', '--format=%(objectname)', `refs/heads/${branch}`) || 'main'
      const sha = git(origin, 'commit-tree', `${parent}^{tree}`, '-p', parent, '-m', 'My own work')
      git(origin, 'update-ref', `refs/heads/${branch}`, sha)
      return sha
    }
  }
}
