import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import type { TestContext } from 'vitest'
import { runAction, type ActionOptions, type ActionRun } from '../support/run-action.js'
import { SCRIPTED } from '../support/scripted.js'

export const HELLO = { source: 'print hi', 'run.expected': 'hi\n' }

/** Runs the action with the scripted compiler. */
export const act = (workspace: string, { inputs, ...options }: ActionOptions = {}) =>
  runAction(workspace, { ...options, inputs: { ...SCRIPTED, ...inputs } })

export const warningsOf = ({ annotations }: ActionRun) => annotations.filter(({ level }) => level === 'warning')

export const resultOf = ({ report }: Pick<ActionRun, 'report'>, name: string) =>
  report.tests.find((test) => test.path === `integration-tests/${name}`)

export const inSuite = (workspace: string, ...names: string[]) => path.join(workspace, 'integration-tests', ...names)

/** A file of this size that takes no room on disk. */
export function sparseFile(file: string, mebibytes: number) {
  fs.writeFileSync(file, '')
  fs.truncateSync(file, mebibytes * 1024 * 1024)
}

export function needLfs(context: TestContext) {
  context.skip(spawnSync('git', ['lfs', 'version']).status !== 0, 'git-lfs is not installed')
}
