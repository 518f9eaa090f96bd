// Every way to accept changes. Each starts from the suite's commit, and returns all the files that it leaves.
import * as fs from 'node:fs'
import * as path from 'node:path'
import type { TestContext } from 'vitest'
import { serviceFor } from '../../artifacts/support.js'
import { host } from '../../github/capture-support.js'
import { boxesOf, tickBoxes } from '../../github/ticks.js'
import { recordRun } from '../../support/loopback/github/actions.js'
import { type ActionOptions, runAction } from '../../support/run-action.js'
import { type CliRun, runCli } from '../../support/run-cli.js'
import { cloneOf, git, scratch, snapshot, writeFiles } from '../../support/scratch.js'
import { ENV } from '../../targets/support.js'
import type { ListedGroup } from './suite.js'

export interface Given {
  /** Has the suite on the branch `feature`. */
  repository: string
  first: CliRun
  /** The groups that can be accepted, in the report's order. */
  acceptable: ListedGroup[]
  context: TestContext
}

interface Left {
  files: Record<string, string>
  log: string
}

type Way = (given: Given, chosen: ListedGroup[]) => Promise<Left>

const accepting = (chosen: ListedGroup[]) => chosen.flatMap(({ id }) => ['--accept', id])

async function command({ repository }: Given, args: string[], options: Parameters<typeof runCli>[2] = {}) {
  const clone = cloneOf(repository)
  const { log } = await runCli(clone, ['capture', ...args], options)
  return { files: snapshot(clone), log }
}

/** A run also leaves its builds and their output, and the copies that variants ran in. */
async function commandThatRuns(given: Given, args: string[], input?: string): Promise<Left> {
  const { files, log } = await command(given, args, { env: ENV, input })
  const tracked = git(given.repository, 'ls-files').split('\n')
  const isKept = (name: string) => tracked.includes(name) || (/expected/.test(name) && !name.includes('/.targets/'))
  return { files: Object.fromEntries(Object.entries(files).filter(([name]) => isKept(name))), log }
}

/** A pull request of the suite on the loopback GitHub. Its jobs merge a report, which costs less than a run. */
async function pullRequest({ repository, first, context }: Given) {
  const hosted = await host(context, repository)
  const { github, origin } = hosted
  const service = await serviceFor(context, github)
  github.collaborators = { writer: 'write' }
  const pull = hosted.buttons.open('feature')
  const head = git(repository, 'rev-parse', 'HEAD')
  const job = async (inputs: ActionOptions['inputs'], event = {}) => {
    const checkout = cloneOf(repository)
    const { id } = recordRun(github, { event: 'pull_request', head_sha: head })
    const { log } = await runAction(checkout, {
      github,
      event: { name: 'pull_request', sha: head, headSha: head, ...event },
      inputs: { 'merge-reports': first.reportDir, ...inputs },
      env: service.env(`${id}`)
    })
    return { log, checkout, id }
  }
  const filesOn = (branch = 'feature') => snapshot(cloneOf(origin, '--branch', branch))
  return { ...hosted, service, pull, job, filesOn }
}

export const WAYS_FOR_SOME: Record<string, Way> = {
  'capture --accept': (given, chosen) => commandThatRuns(given, accepting(chosen)),
  '--from a folder': (given, chosen) => command(given, ['--from', given.first.reportDir, ...accepting(chosen)]),
  '--review': (given, chosen) =>
    commandThatRuns(
      given,
      ['--review'],
      given.acceptable.map((group) => (chosen.includes(group) ? 'y\n' : 'n\n')).join('')
    ),
  async "--from a run's address"(given, chosen) {
    const { job, service } = await pullRequest(given)
    const address = `${service.url}/ghul/sample/actions/runs/${(await job({})).id}`
    const env = { GITHUB_SERVER_URL: service.url, GITHUB_API_URL: service.url, GH_TOKEN: 'token-of-the-reviewer' }
    return command(given, ['--from', address, ...accepting(chosen)], { env })
  },
  async 'ticked boxes'(given, chosen) {
    const { job, github, service, filesOn } = await pullRequest(given)
    await job({ 'capture-checkboxes': true })
    given.context.expect(boxesOf(github).map(({ id }) => id)).toEqual(given.acceptable.map(({ id }) => id))
    const { log } = await tickBoxes(
      github,
      service,
      chosen.map(({ id }) => id)
    )
    return { files: filesOn(), log }
  }
}

/** The label accepts what an earlier run showed. In that run, only the tests of the `chosen` failed. */
export const byLabel: Way = async (given, chosen) => {
  const { job, pull, filesOn } = await pullRequest(given)
  const { report, reportDir } = given.first
  const shown = chosen.flatMap(({ tests }) => tests)
  const tests = report.tests.map((test) =>
    shown.includes(test.path) || shown.includes(`${test.path}[${test.target}]`)
      ? test
      : { ...test, status: 'passed', failures: [], proposal: undefined }
  )
  const earlier = scratch()
  fs.cpSync(reportDir, earlier, { recursive: true })
  writeFiles(earlier, { 'report.json': JSON.stringify({ ...report, tests }) })
  const inputs = { comment: true, 'capture-label': 'accept' }
  await job({ ...inputs, 'merge-reports': earlier })
  pull.labels = ['accept']
  const { log } = await job(inputs, { label: { name: 'accept', sender: 'writer' } })
  return { files: filesOn(), log }
}

export const WAYS_FOR_ALL: Record<string, Way> = {
  capture: (given) => commandThatRuns(given, []),
  async 'the patch'({ repository, first }) {
    const clone = cloneOf(repository)
    const log = git(clone, 'apply', path.join(first.reportDir, 'expectations.patch'))
    return { files: snapshot(clone), log }
  },
  async 'capture: files'(given) {
    const { log, checkout } = await (await pullRequest(given)).job({ capture: 'files' })
    return { files: snapshot(checkout), log }
  },
  async 'capture: commit'(given) {
    const { job, filesOn } = await pullRequest(given)
    const { log } = await job({ capture: 'commit' })
    return { files: filesOn(), log }
  },
  async 'capture: pull-request'(given) {
    const { job, filesOn, captureBranches } = await pullRequest(given)
    const { log } = await job({ capture: 'pull-request' })
    return { files: filesOn(captureBranches()[0]), log }
  }
}
