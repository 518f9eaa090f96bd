import * as fs from 'node:fs'
import * as path from 'node:path'
import { minimatch } from 'minimatch'
import type { TestContext } from 'vitest'
import { parse } from 'yaml'
import { serviceFor } from '../artifacts/support.js'
import { host } from '../github/capture-support.js'
import type { WorkflowEvent } from '../support/events.js'
import type { Variables } from '../support/launch.js'
import type { Permissions } from '../support/loopback/github/state.js'
import { type ActionRun, runAction } from '../support/run-action.js'
import { cloneOf, git, scratch } from '../support/scratch.js'

type Inputs = Record<string, string>
type Granted = Partial<Record<'contents' | 'checks' | 'pull-requests', Permissions['contents']>>

interface Job {
  permissions?: Granted
  strategy?: { matrix: { index: number[] } }
  steps: { uses?: string; if?: string; with?: Inputs }[]
}

interface Options {
  env?: Variables
  /** Folders by artifact name, as an earlier job left them. */
  artifacts?: Record<string, string>
}

/**
 * Plays the jobs of a workflow for a pull request from `feature`, with the permissions that it states. Our action is
 * the real bundle. GitHub's actions are stood in for by a clone and by copies of folders.
 */
export async function playerOf(context: TestContext, text: string, source: string, options: Options = {}) {
  const parsed = parse(text)
  const workflow: { permissions: Granted; jobs: Record<string, Job> } = Array.isArray(parsed)
    ? { permissions: { contents: 'read' }, jobs: { test: { steps: parsed } } }
    : parsed
  git(source, 'switch', '--quiet', '--create', 'feature')
  const sha = git(source, 'rev-parse', 'HEAD')
  const event: WorkflowEvent = { name: 'pull_request', sha, headSha: sha }
  const hosted = await host(context, source)
  const { github, origin } = hosted
  const service = await serviceFor(context, github)
  const artifacts = { ...options.artifacts }

  const upload = (workspace: string, { name, path: given }: Inputs) => {
    const from = path.resolve(workspace, given)
    const folder = (artifacts[name] = scratch())
    fs.cpSync(from, fs.statSync(from).isFile() ? path.join(folder, path.basename(from)) : folder, { recursive: true })
  }
  const download = (workspace: string, { name, pattern = name, path: to }: Inputs) => {
    const unwanted = service.stored.find((artifact) => minimatch(artifact.name, pattern))
    if (unwanted) throw new Error(`The workflow would also download ${unwanted.name}, which the action uploaded`)
    for (const [each, folder] of Object.entries(artifacts).filter(([each]) => minimatch(each, pattern)))
      fs.cpSync(folder, path.join(workspace, to, name ? '' : each), { recursive: true })
  }

  const playLeg = async (name: string, index?: number): Promise<ActionRun> => {
    const { steps, strategy } = workflow.jobs[name]
    let workspace = scratch()
    let run: ActionRun | undefined
    for (const step of steps) {
      const values = {
        'matrix.index': index,
        'strategy.job-total': strategy?.matrix.index.length,
        'steps.tests.outputs.patch': run?.outputs.patch
      }
      const inputs = evaluated(step.with, values)
      const action = step.uses?.replace(/@.*/, '')
      if (!holds(step.if, run)) continue
      if (action === 'actions/checkout') workspace = cloneOf(origin)
      else if (action === 'actions/upload-artifact') upload(workspace, inputs)
      else if (action === 'actions/download-artifact') download(workspace, inputs)
      else if (action === 'ghul/test-action') {
        const env = { ...service.env(), ...options.env, GITHUB_JOB: name }
        const matrix = JSON.stringify(index ? { index } : null)
        // The runner has one address for artifacts and the cache, and here only artifacts are served at it.
        run = await runAction(workspace, { inputs: { matrix, cache: false, ...inputs }, event, github, env })
      } else throw new Error(`This step cannot be played: ${JSON.stringify(step)}`)
    }
    if (!run) throw new Error(`The job ${name} does not use the action`)
    return run
  }

  /** The action's run in each leg of a job. */
  const play = (name: string): Promise<ActionRun[]> => {
    const { permissions = workflow.permissions, strategy } = workflow.jobs[name]
    const { contents = 'none', checks = 'none', 'pull-requests': pullRequests = 'none' } = permissions
    github.permissions = { contents, checks, pullRequests }
    return Promise.all((strategy?.matrix.index ?? [undefined]).map((index) => playLeg(name, index)))
  }
  return { ...hosted, artifacts, play }
}

function evaluated(inputs: Inputs = {}, values: Record<string, unknown>): Inputs {
  const evaluate = (text: string) => text.replace(/\$\{\{ (\S+) }}/g, (_, name) => String(values[name]))
  return Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, evaluate(String(value))]))
}

function holds(condition = 'success()', run: ActionRun | undefined): boolean {
  const truths: Record<string, boolean> = {
    'always()': true,
    'success()': !run?.exitCode,
    'failure()': !!run?.exitCode,
    "steps.tests.outputs.patch != ''": !!run?.outputs.patch
  }
  return condition.split(' && ').every((term) => {
    if (!(term in truths)) throw new Error(`This condition cannot be played: ${term}`)
    return truths[term]
  })
}
