import * as fs from 'node:fs'
import * as path from 'node:path'
import { hostOnGitHub } from '../../__tests__/support/hosted.js'
import type { Annotation } from '../../__tests__/support/loopback/github.js'
import { replay } from '../../__tests__/support/replay.js'
import { runAction, type ActionOptions, type ActionRun } from '../../__tests__/support/run-action.js'
import { git, initRepository, scratch, snapshot } from '../../__tests__/support/scratch.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import { check, differences } from './tally.js'

const MAX_GROUPS = 7

/** Runs a commit's `before/` tests against a replay of its `after/`, as its author did, and then accepts the changes. */
export async function checkChangeSet(set: string, failures: number, reportDir: string): Promise<void> {
  const { outputs } = await checkReview(set, failures, reportDir)

  const patched = checkOutBefore(set)
  git(patched, 'apply', outputs.patch ?? '')
  await checkAccepted('git apply', set, patched)

  const captured = checkOutBefore(set)
  await replayAfter(set, captured, { capture: 'files' })
  await checkAccepted('capture: files', set, captured)
}

function checkOutBefore(set: string): string {
  const workspace = scratch()
  fs.cpSync(path.join(set, 'before'), workspace, { recursive: true })
  return initRepository(workspace)
}

function replayAfter(set: string, workspace: string, inputs: ActionOptions['inputs'], github?: { url: string }) {
  return runAction(workspace, { inputs: { ...replay(workspace, path.join(set, 'after')), ...inputs }, github })
}

async function checkReview(set: string, failures: number, reportDir: string): Promise<ActionRun> {
  const workspace = checkOutBefore(set)
  const committed = snapshot(workspace)
  const github = await hostOnGitHub(workspace)
  const run = await replayAfter(set, workspace, { 'report-dir': reportDir }, github).finally(() => github.close())

  const failed = run.report.tests.filter((test) => test.status === 'failed').map((test) => test.path)
  const annotations = github.checkRuns.flatMap((checkRun) => checkRun.annotations)
  const annotated = annotations.map((annotation) => path.posix.dirname(annotation.path))
  const unmarked = failed.filter((test) => !annotated.includes(test))
  const misplaced = annotations.filter((annotation) => !isOnALine(annotation, committed))
  const groups = groupChanges(run.report)
  const unstable = groups.filter(({ id, tests }) => {
    const alone = groupChanges({ tests: run.report.tests.filter((test) => tests.includes(test.path)) })
    return !alone.some((group) => group.id === id)
  })
  console.log(`  failures: ${failed.length}, groups: ${groups.length}`)
  check(`${failures} tests fail, and so does the run`, [failed.length, run.exitCode], [failures, 1])
  check(`they read as at most ${MAX_GROUPS} groups`, groups.length <= MAX_GROUPS, true)
  check(
    'each keeps its id when only its own tests are run',
    unstable.map(({ title }) => title),
    []
  )
  check("each has an annotation in the loopback GitHub's check run", unmarked, [])
  check(`all ${annotations.length} annotations are on lines that exist`, misplaced, [])
  check("the requests keep to GitHub's API and limits", github.violations, [])
  check('no committed file is changed', git(workspace, 'diff', '--name-only'), '')
  return run
}

function isOnALine({ path: file, start_line, end_line }: Annotation, files: Record<string, string>): boolean {
  const lines = files[file]?.replace(/\n$/, '').split('\n').length ?? 0
  return start_line >= 1 && start_line <= end_line && end_line <= lines
}

async function checkAccepted(how: string, set: string, workspace: string): Promise<void> {
  const accepted = expectations(workspace)
  check(`${how} arrives at after/'s expectations`, differences(accepted, expectations(path.join(set, 'after'))), [])

  const { exitCode, outputs } = await replayAfter(set, workspace, {})
  check('  the next run passes', [exitCode, outputs.passed], [0, outputs.total])

  const settled = snapshot(workspace)
  const again = await replayAfter(set, workspace, { capture: 'files' })
  const changed = differences(settled, snapshot(workspace))
  check('  a second capture changes nothing', [again.exitCode, again.outputs.patch, changed], [0, '', []])
}

/** Byte for byte, except that an empty file is left out where having none means the same. */
function expectations(folder: string): Record<string, string> {
  return Object.fromEntries(
    Object.entries(snapshot(folder)).filter(
      ([name, text]) => name.endsWith('.expected') && (text !== '' || !/\/(err|warn|run)\.expected$/.test(name))
    )
  )
}
