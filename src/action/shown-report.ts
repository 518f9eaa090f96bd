// Fetches the report that the comment shows. The comment can be edited, so all that it says is checked against GitHub.
import { withCheckedEntryFiles } from '../capture/known-failures.js'
import { withTempFolder } from '../common/files.js'
import { whyNotCommit } from '../github/capture/commit.js'
import { type CaptureContext, captureContext, skip } from '../github/capture/request.js'
import type { JobResult } from '../github/comment/state.js'
import type { CommentAddress } from '../github/comment/update.js'
import { explainApiError } from '../github/errors.js'
import { isFrom, isOpen, readPull } from '../github/pulls/pulls.js'
import { hideInReport } from '../model/hide-report.js'
import { readReportFolder } from '../pipeline/read-report.js'
import { REPORT_FILE } from '../pipeline/report-folder.js'
import { planCapture } from '../report/capture-plan.js'
import { downloadUpload } from './artifacts.js'
import { type Job, runnerTempPrefix } from './job.js'

/** All that is needed to commit from the report, as if this job were the one that made it. */
export async function contextOfReport(job: Job, address: CommentAddress, shown: JobResult): Promise<CaptureContext> {
  const { settings, github, folder } = job
  const { api, pull: number, checkName } = address
  const { head, runId } = shown
  const pull = await readPull(api, number)
  if (!isFrom(pull, `${api.repository.owner}/${api.repository.repo}`)) skip('the branch is in a fork.')
  const { data: run } = await api
    .call(({ rest }) => rest.actions.getWorkflowRun({ ...api.repository, run_id: runId }))
    .catch((error: unknown) => skip(explainApiError(error, 'actions: read')))
  if (run.head_sha !== head || !run.event.startsWith('pull_request') || run.head_repository.id !== run.repository.id)
    skip(`run ${runId} is not a run of this pull request.`)

  const { owner: repositoryOwner, repo: repositoryName } = api.repository
  const findBy = { token: settings.token ?? '', workflowRunId: runId, repositoryOwner, repositoryName }
  const report = await withTempFolder(runnerTempPrefix('report'), async (scratch) => {
    const found = await downloadUpload(job, findBy, shown.acceptable?.artifactId ?? 0, scratch)
    if (found === undefined) skip("the run's report has expired, or was deleted. Run the tests again.")
    folder.clear()
    const stored = readReportFolder(found, folder.store, REPORT_FILE)
    return hideInReport(withCheckedEntryFiles(stored, settings.knownFailures, settings.root), settings.redactor)
  })
  const { commit = '' } = report
  const isOfHead = commit === head || (commit !== '' && (await github.objects.commit(commit)).parents.includes(head))
  if (!isOfHead || report.repository !== undefined) skip(`the run's report is not of commit ${head.slice(0, 7)}.`)

  const pullRequest = { number, isFork: false, isClosed: !isOpen(pull) }
  const event = { ...github.event, name: 'pull_request', commit, head, branch: pull.head.ref, pullRequest }
  const request = { report, plan: planCapture(report, false), store: folder.store, checkName }
  return captureContext({ ...github, event }, request, whyNotCommit(event, request))
}
