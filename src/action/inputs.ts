import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import * as core from '@actions/core'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { isFolder } from '../common/files.js'
import { findCheckout, isWithin, realPath, searchedFolders } from '../common/paths.js'
import type { Redactor } from '../common/redactor.js'
import { oneOf, readSettings, type Settings, type SourcedValue } from '../model/settings.js'
import { DEFAULT_NAME } from '../report/markdown/summary.js'
import type { ActionLog } from './log.js'

export interface Inputs {
  settings: Settings
  log: ActionLog
  cache: boolean
  token?: string
  checkName: string
  capture: 'none' | 'files' | 'pull-request' | 'commit'
  captureLabel?: string
  comment: boolean
  reportDir: string
  upload: 'auto' | 'true' | 'false'
  /** The values of the job's matrix, or empty. */
  matrix: string
  mergeShards: boolean
  mergeReports: string[]
  failOnFailure: boolean
}

function text(name: string): SourcedValue | undefined {
  const value = core.getInput(name)
  return value ? { value, source: `the ${name} input` } : undefined
}

function list(name: string): string[] {
  return core.getMultilineInput(name).filter(Boolean)
}

function flag(name: string, fallback = false): boolean {
  return oneOf(text(name), fallback ? ['true', 'false'] : ['false', 'true']) === 'true'
}

export function readInputs(log: ActionLog, redactor: Redactor): Inputs {
  // These come first, since the message about another input may quote one.
  redactor.add('the token', core.getInput('token'))
  for (const value of list('redact')) redactor.add('a value of redact', value)
  const workspace = realPath(process.env.GITHUB_WORKSPACE ?? '.')
  const workingDirectory = workingDirectoryIn(workspace)
  const reportDir = text('report-dir')
  if (flag('merge-shards') && list('merge-reports').length > 0) {
    throw new SetupError('The merge-shards and merge-reports inputs both choose the reports. Keep one of them.')
  }
  // Only the command has --failed.
  const source = { text, list, flag: (name: string) => name !== 'failed' && flag(name) }
  return {
    settings: readSettings(source, rootOf(workingDirectory, workspace), workingDirectory, redactor),
    log,
    cache: flag('cache', true),
    token: text('token')?.value,
    checkName: text('check-name')?.value ?? DEFAULT_NAME,
    capture: oneOf(text('capture'), ['none', 'files', 'pull-request', 'commit']),
    captureLabel: text('capture-label')?.value,
    comment: flag('comment'),
    upload: oneOf(text('upload'), ['auto', 'true', 'false']),
    matrix: text('matrix')?.value.replace(/^null$/, '') ?? '',
    mergeShards: flag('merge-shards'),
    mergeReports: list('merge-reports'),
    failOnFailure: flag('fail-on-failure', true),
    reportDir: reportDir ? path.resolve(workingDirectory, reportDir.value) : fs.mkdtempSync(scratchPrefix('test'))
  }
}

/** The start of a temporary folder's path, in a place that the runner empties after the job. */
export function scratchPrefix(purpose: string): string {
  return path.join(process.env.RUNNER_TEMP ?? os.tmpdir(), `ghul-${purpose}-`)
}

function workingDirectoryIn(workspace: string): string {
  const folder = path.resolve(workspace, text('working-directory')?.value ?? '.')
  if (isFolder(folder)) return realPath(folder)
  throw new SetupError(
    `The working-directory input must be a folder, and ${folder} is not. Check it, and that the repository is checked out.`
  )
}

/** The repository may have been checked out into a folder of the workspace. */
function rootOf(workingDirectory: string, workspace: string): string {
  if (!isWithin(workspace, workingDirectory)) return findCheckout(workingDirectory) ?? workingDirectory
  if (findCheckout(workspace) === workspace) return workspace
  const checkoutOf = (folder: string): string | undefined => {
    const checkout = findCheckout(folder)
    return checkout !== undefined && isWithin(workspace, checkout) ? checkout : undefined
  }
  const holdingTests = unique(searchedFolders(list('tests'), workingDirectory).map(checkoutOf))
  return checkoutOf(workingDirectory) ?? (holdingTests.length === 1 ? holdingTests[0] : undefined) ?? workspace
}
