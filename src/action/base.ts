import { COMMIT_SHA, type Tree } from '../common/git.js'
import { sha256 } from '../common/hash.js'
import { relativePosix } from '../common/paths.js'
import { isForPullRequest, type RunEvent } from '../github/event.js'
import { findGreenBase, passMark, startMark, type TestStep } from '../github/green-base.js'
import { type Report, verdictOf } from '../model/report.js'
import { buildFlagsOf, type Settings } from '../model/settings.js'
import type { Base } from '../suite/only-changed.js'
import type { Job } from './job.js'

/** Runs the tests against the commit that the event's change is measured from, and marks a pass for later runs. */
export async function withBase(job: Job, run: (base: Base) => Promise<Report>): Promise<Report> {
  const { settings, log, github } = job
  const step = testStepOf(settings, github.event)
  // A pull request's run takes its base on trust, so its pass proves nothing to a later run.
  const leavesMarks = !isForPullRequest(github.event)
  if (leavesMarks) log.info(startMark(step))
  const report = await run(await baseOf(job))
  if (leavesMarks && report.commit && verdictOf(report) === 'success') log.info(passMark(step, report.commit))
  return report
}

export async function baseOf(job: Job): Promise<Base> {
  const { settings, github } = job
  // A request is not worth making only to put the changed tests first, unless the run may stop early.
  const mayFetch = settings.onlyChanged || settings.maxFailures !== undefined
  const fetchTree = mayFetch ? (commit: string): Promise<Tree> => github.objects.tree(commit) : undefined
  return { ...(await chooseBase(job)), fetchTree, isExact: true, countsUntracked: false }
}

/** A merge queue's base may be an entry that is still being tested, so it is treated as a push's is. */
async function chooseBase({ settings, github, repository }: Job): Promise<Pick<Base, 'name' | 'unknown'>> {
  if (repository !== undefined) return { unknown: 'the tests belong to another repository than the change' }
  const { name, base = '', pullRequest } = github.event
  if (!settings.onlyChanged || pullRequest) return { name: COMMIT_SHA.exec(base)?.[0] }
  return name === 'push' || name === 'merge_group' ? findGreenBase(github, testStepOf(settings, github.event)) : {}
}

function testStepOf(settings: Settings, event: RunEvent): TestStep {
  const { checkName, patterns, nameFilters, tags, notTags, unrelatedPaths, shard } = settings
  const [, job = '', ...rest] = event.step.split('/')
  const selection = [relativePosix(settings.root, settings.workingDirectory), patterns, nameFilters, tags, notTags]
  const inputs = [checkName, selection, unrelatedPaths, buildFlagsOf(settings), legWithoutShard(settings)]
  return { key: sha256(JSON.stringify([job, rest, inputs])).slice(0, 16), job, shard }
}

/** The values of the job's matrix, without the one that numbers its shard. */
function legWithoutShard({ matrix, shard }: Settings): unknown {
  if (!shard || matrix === undefined) return matrix
  try {
    const entries = Object.entries(JSON.parse(matrix) as object)
    const numbers = [`${shard.index}`, `${shard.index}/${shard.count}`]
    const own =
      entries.find(([name]) => /^shard[-_]?(index)?$/i.test(name)) ??
      entries.find(([, value]) => numbers.includes(String(value)))
    return entries.filter((entry) => entry !== own)
  } catch {
    return matrix
  }
}
