import { afterAll, expect } from 'vitest'
import type { Report, TestResult } from '../../src/model/report.js'
import { downloaded, reportOf } from '../report/reports.js'
import { hostOnGitHub } from '../support/hosted.js'
import type { GitHub } from '../support/loopback/github.js'
import { type ActionOptions, type ActionRun, runAction } from '../support/run-action.js'
import { git, scratchRepository } from '../support/scratch.js'

const started: GitHub[] = []

afterAll(async () => {
  await Promise.all(started.map((github) => github.close()))
  expect(started.flatMap((github) => github.violations)).toEqual([])
})

/** A repository on the loopback GitHub, which must have seen no invalid request when the file's tests end. */
export async function hosted(workspace = scratchRepository()) {
  const github = await hostOnGitHub(workspace)
  started.push(github)
  /** Has the action report on these results, which costs less than running as many tests. */
  const report = (tests: TestResult[], options: ActionOptions = {}, fields: Partial<Report> = {}) =>
    runAction(workspace, {
      github,
      ...options,
      inputs: { 'merge-reports': downloaded({ a: reportOf(tests, fields) }), ...options.inputs }
    })
  return { github, workspace, report, head: git(workspace, 'rev-parse', 'HEAD') }
}

/** Every error that the step issued, those past the runner's cap included. */
export const errors = ({ commands }: ActionRun) => commands.filter(({ name }) => name === 'error')
