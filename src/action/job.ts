/** What each part of the action works with. */
export interface Job {
  settings: Settings
  log: ActionLog
  github: GitHub
  folder: ReportFolder
  /** Aborts when the runner cancels the step. */
  signal: AbortSignal
}

export function startJob(log: ActionLog, redactor: Redactor): Job {
  const settings = readInputs(redactor)
  const signal = cancellationSignal()
  const folder = new ReportFolder(settings.reportDir ?? fs.mkdtempSync(runnerTempPrefix('test')), redactor)
  return { settings, log, signal, folder, github: connect(settings.token, settings.root, signal) }
}

/** The start of a temporary folder's path, in a place that the runner empties after the job. */
export function runnerTempPrefix(purpose: string): string {
  return path.join(process.env.RUNNER_TEMP ?? os.tmpdir(), `ghul-${purpose}-`)
}

import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import * as core from '@actions/core'
import { cancellationSignal } from '../common/cancellation.js'
import { unique } from '../common/collections.js'
import { findCheckout, isWithin, realPath, searchedFolders } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
import { connect, type GitHub } from '../github/connection.js'
import { type OptionSource, readOption, readSettings, type Settings } from '../model/settings.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import type { ActionLog } from './log.js'

const inputs: OptionSource = ({ input, type }) => {
  if (input === null) return []
  const values = type.isList ? core.getMultilineInput(input) : [core.getInput(input)]
  // Outside a matrix, toJSON(matrix) gives null.
  const given = values.filter((value) => value !== '' && !(input === 'matrix' && value === 'null'))
  return given.map((value) => ({ value, source: `the ${input} input` }))
}

function readInputs(redactor: Redactor): Settings {
  const workspace = realPath(process.env.GITHUB_WORKSPACE ?? '.')
  // Secrets come first, since the error about another input may quote one.
  redactor.add('the token', readOption('token', inputs, workspace) ?? '')
  for (const value of readOption('redact', inputs, workspace)) redactor.add('a value of redact', value)
  const workingDirectory = readOption('workingDirectory', inputs, workspace)
  return readSettings(inputs, { root: findRoot(workingDirectory, workspace), workingDirectory }, redactor)
}

/** The repository may have been checked out into a folder of the workspace. */
function findRoot(workingDirectory: string, workspace: string): string {
  if (!isWithin(workspace, workingDirectory)) return findCheckout(workingDirectory) ?? workingDirectory
  if (findCheckout(workspace) === workspace) return workspace
  const checkoutOf = (folder: string): string | undefined => {
    const checkout = findCheckout(folder)
    return checkout !== undefined && isWithin(workspace, checkout) ? checkout : undefined
  }
  const holdingTests = unique(
    searchedFolders(readOption('patterns', inputs, workspace), workingDirectory).map(checkoutOf)
  )
  return checkoutOf(workingDirectory) ?? (holdingTests.length === 1 ? holdingTests[0] : undefined) ?? workspace
}
