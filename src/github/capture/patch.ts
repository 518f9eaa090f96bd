// A run tests the merge commit, but its patch is applied to the pull request's branch.
import { inCheckout } from '../../capture/committed.js'
import { writeCommittedPatch } from '../../capture/patch.js'
import { remove } from '../../common/files.js'
import { headCommit } from '../../common/git.js'
import type { CaptureStatus } from '../../report/markdown/acceptance.js'
import type { GitHub } from '../connection.js'
import { testedCommit } from '../event.js'
import { forHead } from './on-head.js'
import type { CaptureRequest } from './request.js'

type PatchState = Pick<CaptureStatus, 'hasPatch' | 'notInPatch' | 'isPatchForMerge'>

/** Writes the patch again so that it applies to the branch, and says what it lacks. */
export async function fitPatchToBranch(github: GitHub, request: CaptureRequest, file: string): Promise<PatchState> {
  const { event, objects } = github
  const { report, store } = request
  const plan = { ...request.plan, refusals: [] }
  const isMerge =
    (event.pullRequest ?? event.upstream?.source) !== undefined && testedCommit(event, report) !== event.head
  try {
    const isFit = !isMerge && (await headCommit(objects.root)) !== undefined
    const fitted = isFit
      ? await inCheckout(plan, objects.root, store)
      : await forHead(github, { ...request, plan }, 'patch')
    const hasPatch = fitted.accepted.length > 0
    if (!hasPatch) remove(file)
    else if (!isFit) await writeCommittedPatch(fitted, store, file)
    return { hasPatch, notInPatch: fitted.refusals }
  } catch {
    // Without the branch's files, the patch stays as it is.
    return { hasPatch: true, isPatchForMerge: isMerge }
  }
}
