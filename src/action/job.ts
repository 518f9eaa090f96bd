import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import * as core from '@actions/core'
import { cancellationSignal } from '../common/cancellation.js'
import { realPath } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
import { connect, type GitHub } from '../github/connection.js'
import { readEvent } from '../github/event.js'
import { Objects } from '../github/objects.js'
import { OPTIONS } from '../model/options.js'
import type { Report } from '../model/report.js'
import { type OptionSource, readOption, readSettings, type Settings } from '../model/settings.js'
import { fatalReport } from '../pipeline/fatal-report.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import { type Checkout, checkoutOfTests } from './checkout.js'
import type { ActionLog } from './log.js'

/** What each part of the action works with. */
export interface Job extends Pick<Checkout, 'repository'> {
  settings: Settings
  /** The error of each bad input. The settings hold its default, so that the run can still be reported. */
  inputErrors: unknown[]
  /** True even where the `shard` input is bad. */
  isShard: boolean
  log: ActionLog
  github: GitHub
  folder: ReportFolder
  /** Aborts when the runner cancels the step. */
  signal: AbortSignal
}

export async function startJob(log: ActionLog, redactor: Redactor): Promise<Job> {
  const signal = cancellationSignal()
  const workspace = realPath(process.env.GITHUB_WORKSPACE ?? '.')
  // Secrets come first, since the error about another input may quote one.
  redactor.add('the token', readOption('token', inputs, workspace) ?? '')
  for (const value of readOption('redact', inputs, workspace)) redactor.add('a value of redact', value)

  const inputErrors: unknown[] = []
  const refuse = (error: unknown): void => void inputErrors.push(error)
  const workingDirectory = readWorkingDirectory(workspace, refuse)
  const patterns = readOption('patterns', inputs, workspace)
  const { root, repository } = await checkoutOfTests(patterns, workingDirectory, workspace, readEvent())
  const settings = readSettings(inputs, { root, workingDirectory }, redactor, refuse)
  return {
    settings: inputErrors.length > 0 ? { ...settings, capture: 'none' } : settings,
    inputErrors,
    isShard: inputs(OPTIONS.shard).length > 0,
    repository,
    log,
    signal,
    folder:
      settings.reportDir === undefined ? temporaryFolder(redactor) : new ReportFolder(settings.reportDir, redactor),
    github: connect(settings.token, root, signal)
  }
}

const inputs: OptionSource = ({ input, type }) => {
  if (input === null) return []
  const values = type.isList ? core.getMultilineInput(input) : [core.getInput(input)]
  // Outside a matrix, toJSON(matrix) gives null.
  const given = values.filter((value) => value !== '' && !(input === 'matrix' && value === 'null'))
  return given.map((value) => ({ value, source: `the ${input} input` }))
}

function readWorkingDirectory(workspace: string, refuse: (error: unknown) => void): string {
  try {
    return readOption('workingDirectory', inputs, workspace)
  } catch (error) {
    refuse(error)
    // report-dir is relative to the folder that was meant.
    return path.resolve(workspace, inputs(OPTIONS.workingDirectory)[0]?.value ?? '.')
  }
}

/**
 * The job as it applies to a report's tests. Another repository's tests have nothing to do with this event's
 * pull request, base or branch, so their job knows of none and has no token.
 */
export function jobForTests(job: Job, { repository, commit = '' }: Pick<Report, 'repository' | 'commit'>): Job {
  if (repository === undefined) return job
  const { settings, github } = job
  const isCheckedOut = repository === job.repository
  // A merging job's checkout may be of some other repository, whose files must be neither read nor written.
  const root = isCheckedOut ? settings.root : fs.mkdtempSync(runnerTempPrefix('empty'))
  const capture = isCheckedOut && settings.capture === 'files' ? 'files' : 'none'
  const { name, owner, repo, repositoryUrl, runId, runUrl, attempt, step } = github.event
  const event = { name, owner, repo, repositoryUrl, runId, runUrl, attempt, step, commit, head: commit }
  return {
    ...job,
    settings: { ...settings, root, capture, captureLabel: undefined, captureCheckboxes: false },
    github: { event, objects: new Objects(root, undefined) }
  }
}

export function isMerging({ mergeShards, mergeReports }: Settings): boolean {
  return mergeShards || mergeReports.length > 0
}

/** The report of a job that `error` left with no results. */
export function fatalReportOf({ settings, github, repository }: Job, error: unknown): Report {
  const shard = isMerging(settings) ? undefined : settings.shard
  return fatalReport(error, settings.redactor, { repository, shard, attempt: github.event.attempt })
}

/** A report folder that is made when it is first cleared. */
export function temporaryFolder(redactor: Redactor): ReportFolder {
  return new ReportFolder(runnerTempPrefix('test') + randomUUID(), redactor)
}

/** The start of a temporary folder's path, in a place that the runner empties after the job. */
export function runnerTempPrefix(purpose: string): string {
  return path.join(process.env.RUNNER_TEMP ?? os.tmpdir(), `ghul-${purpose}-`)
}
