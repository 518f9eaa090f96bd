// A run tests the merge commit, but its patch is applied to the pull request's branch.
import { asCommittedInCheckout } from '../../capture/committed.js'
import { writeCommittedPatch } from '../../capture/patch.js'
import { remove } from '../../common/files.js'
import { headCommit } from '../../common/git.js'
import type { CaptureStatus } from '../../report/markdown/acceptance.js'
import type { GitHub } from '../connection.js'
import { testedCommit } from '../event.js'
import { type CaptureRequest, planForHead } from './request.js'

type PatchState = Pick<CaptureStatus, 'hasPatch' | 'notInPatch' | 'isPatchForMerge'>

/** Rewrites the patch so that it applies to the branch, and returns the tests that it leaves out. */
export async function rewritePatchForHead(github: GitHub, request: CaptureRequest, file: string): Promise<PatchState> {
  const { event, objects } = github
  const { report, store } = request
  const plan = { ...request.plan, refusals: [] }
  const isMerge =
    (event.pullRequest ?? event.upstream?.source) !== undefined && testedCommit(event, report) !== event.head
  try {
    const appliesAlready = !isMerge && (await headCommit(objects.root)) !== undefined
    const fitted = appliesAlready
      ? await asCommittedInCheckout(plan, objects.root, store)
      : (await planForHead({ ...github, ...request, plan }, 'patch')).plan
    const hasPatch = fitted.accepted.length > 0
    if (!hasPatch) remove(file)
    else if (!appliesAlready) await writeCommittedPatch(fitted, store, file)
    return { hasPatch, notInPatch: fitted.refusals }
  } catch {
    // The branch's files could not be read, so the patch is left unchanged.
    return { hasPatch: true, isPatchForMerge: isMerge }
  }
}
