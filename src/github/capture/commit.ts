// Creates capture commits. `capture: commit`, the label and a ticked box put one on the pull request's own branch.
import { blobSha } from '../../capture/committed.js'
import { commitReader, entryFilesOf, updatesByPath, withEntryBytes } from '../../capture/known-failures.js'
import type { Tree } from '../../common/git.js'
import { plural } from '../../common/text.js'
import type { ContentStore } from '../../model/content-store.js'
import { isComplete } from '../../model/report.js'
import { type CapturePlan, pathOf, refuseWhere } from '../../report/capture-plan.js'
import { DEFAULT_LOGIN } from '../api.js'
import type { GitHub } from '../connection.js'
import { explainApiError, ignoreConflict, RefRejectedError } from '../errors.js'
import type { Label, RunEvent } from '../event.js'
import { fastForwardBranch, tipOf } from '../refs.js'
import { createTree, isSameEntry, type NewBlobs, type TreeDiff } from '../trees.js'
import { checkConsent, type Consent, labelConsent, PULL_IS_CLOSED } from './consent.js'
import { hasOnlyCapturesSince, JUST_CAPTURED, refuseJustCaptured } from './history.js'
import { commitSubject, commitTrailer, diffTrailer, treeTrailer } from './names.js'
import {
  captureContext,
  type CaptureContext,
  type CaptureRequest,
  planForCommit,
  RUN_INCOMPLETE,
  skip,
  USE_THE_PATCH
} from './request.js'

const EVENTS = ['pull_request', 'pull_request_target']
/** A conflict means that another job succeeded, so this many boxes can be ticked at once. */
const MAX_TRIES = 30
const NO_CHANGE_APPLIES = 'no change can be made on the branch, for the reasons in the summary'
const CHECKS_WILL_WAIT =
  "Checks will not start on it by themselves, since `GITHUB_TOKEN` made it: approve the pull request's waiting runs, or push again. With the token of a GitHub App they start at once."

export interface CommitResult {
  /** With a commit, what the branch now has. */
  plan: CapturePlan
  commit?: string
  /** Whether checks on the commit wait for someone to approve them. */
  checksWait?: boolean
  notices: string[]
}

/** GitHub did not say whether a commit is on the branch. */
class UnknownOutcomeError extends Error {}

/** `label` is the label that asked for the commit, if any. Never throws, because an API error must not change the verdict. */
export async function commitToBranch(github: GitHub, request: CaptureRequest, label?: Label): Promise<CommitResult> {
  const { event } = github
  const { plan } = request
  const hasUpdates = plan.accepted.length > 0
  try {
    if (!EVENTS.includes(event.name)) skip(`a ${event.name} event has no pull request to commit to.`)
    const context = captureContext(github, request, whyNotCommit(event, request))
    return await commitPlan(context, label && labelConsent(context, label))
  } catch (error) {
    const advice = hasUpdates && !(error instanceof UnknownOutcomeError) ? ` ${USE_THE_PATCH}` : ''
    return { plan, notices: hasUpdates || label ? [explainCommitError(error) + advice] : [] }
  }
}

export function explainCommitError(error: unknown): string {
  if (error instanceof UnknownOutcomeError) return error.message
  return `Nothing is committed: ${explainApiError(error, 'contents: write')}`
}

export function whyNotCommit(event: RunEvent, { report, plan }: CaptureRequest): string | undefined {
  if (event.pullRequest?.isClosed) return PULL_IS_CLOSED
  if (!isComplete(report)) return RUN_INCOMPLETE
  return plan.accepted.length > 0 ? undefined : 'this run has nothing that can be accepted.'
}

/** Commits on the head that was tested. With a person's consent, it may also commit on our captures on top of that. */
export async function commitPlan(context: CaptureContext, consent?: Consent): Promise<CommitResult> {
  const { event, branch } = context
  await checkConsent(context, consent)
  let tip = await requireTestedTip(context, consent)
  const valid = await planForCommit(context)
  // A person consents each time, so that cannot cause an endless chain of captures.
  const allowed = consent ? valid.plan : await refuseJustCaptured(context, valid.plan)
  if (allowed.accepted.length === 0 && valid.plan.accepted.length > 0) skip(`${JUST_CAPTURED}.`)

  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const { plan, content } = await fitToTip(context, allowed, valid.tree, tip)
    if (content.diff.size === 0) {
      const reason = plan.accepted.length > 0 ? 'the branch has these changes already' : NO_CHANGE_APPLIES
      return { plan, notices: [`Nothing is committed: ${reason}.`] }
    }
    const trailers = (consent?.people ?? []).map((person) => `Accepted-by: ${person}`)
    const { sha, author } = await createCaptureCommit(
      { ...context, event: { ...event, head: tip } },
      { ...content, trailers }
    )
    await checkConsent(context, consent)
    if (await advanceBranch(context, tip, sha)) {
      const done = `The expectations of ${plural(plan.accepted.length, 'test')} are committed to ${branch} as ${sha.slice(0, 7)}.`
      const checksWait = author === DEFAULT_LOGIN
      return {
        plan,
        commit: sha,
        checksWait,
        notices: [`${done} ${checksWait ? CHECKS_WILL_WAIT : 'Checks will start on it.'}`]
      }
    }
    tip = await requireTestedTip(context, consent)
  }
  skip(`other jobs kept changing ${branch}.`)
}

async function requireTestedTip(context: CaptureContext, consent: Consent | undefined): Promise<string> {
  const { api, event, branch } = context
  const tip = await tipOf(api, branch)
  if (tip !== undefined && (tip === event.head || (consent && (await hasOnlyCapturesSince(context, tip))))) return tip
  skip(`${branch} has moved on since the commit that was tested. ${consent?.remedy ?? 'A later run will do it.'}`)
}

/** Leaves out the files that the captures up to `tip` have written already, and refuses a test that they wrote otherwise. */
async function fitToTip(
  { objects, event, store }: CaptureContext,
  wanted: CapturePlan,
  head: Tree,
  tip: string
): Promise<{ plan: CapturePlan; content: CommitContent }> {
  const captured = tip === event.head ? new Map<string, null>() : await objects.diff(event.head, tip)
  const { diff } = contentOf(wanted, head, store)
  const differs = (file: string): boolean => captured.has(file) && !isSameEntry(captured.get(file), diff.get(file))
  const plan = refuseWhere(wanted, ({ test, changes }) => {
    const other = changes.find(({ file, entries }) => !entries && differs(pathOf(test, file)))
    return other && `another capture has changed ${other.file} since the test ran`
  })
  // Entries are removed from the file as the tip has it, so that the removals of several captures add up.
  const entryFiles = plan.accepted.flatMap(({ test, changes }) => entryFilesOf(test, changes))
  const atTip = entryFiles.length > 0 ? await objects.tree(tip, entryFiles) : head
  const read = await commitReader(plan, atTip, (sha) => objects.blob(sha))
  const content = contentOf(
    { ...plan, accepted: plan.accepted.map((each) => withEntryBytes(each, read, store)) },
    head,
    store
  )
  for (const file of captured.keys()) if (!entryFiles.includes(file)) content.diff.delete(file)
  return { plan, content }
}

/** False if someone else has moved the branch first. */
async function advanceBranch({ api, objects, branch }: CaptureContext, from: string, sha: string): Promise<boolean> {
  try {
    await fastForwardBranch(api, { name: branch, sha: from }, sha)
    return true
  } catch (error) {
    if (error instanceof RefRejectedError) throw error
    // The commit may be on the branch despite the error, if only the reply was lost.
    const isOnBranch = await tipOf(api, branch)
      .then((tip) => objects.contains(tip ?? from, sha))
      .catch((cause: unknown) => {
        throw new UnknownOutcomeError(
          `It is unknown whether commit ${sha.slice(0, 7)} reached ${branch}, so look at the branch. ${explainApiError(cause)}`
        )
      })
    if (!isOnBranch) ignoreConflict(error)
    return isOnBranch
  }
}

export interface CommitContent {
  diff: TreeDiff
  blobs: NewBlobs
  trailers: string[]
}

/** `plan` comes from `planForCommit`. */
export function contentOf(plan: CapturePlan, head: Tree, store: ContentStore): CommitContent {
  const content: CommitContent = { diff: new Map(), blobs: new Map(), trailers: [] }
  for (const { file, after } of updatesByPath(plan, store)) {
    if (after === null) content.diff.set(file, null)
    else {
      const sha = blobSha(store.get(after))
      content.diff.set(file, { mode: head.get(file)?.mode ?? '100644', sha })
      content.blobs.set(sha, () => store.get(after))
    }
  }
  return content
}

/** Creates a commit whose only parent is the head. Its `author` is the token's owner. */
export async function createCaptureCommit(
  { api, objects, event, branch, branchName, checkName }: CaptureContext,
  { diff, blobs, trailers }: CommitContent
): Promise<{ sha: string; author: string }> {
  const tree = await createTree(api, (await objects.commit(event.head)).tree, diff, blobs)
  const commit = { tree, parents: [event.head] }
  const hashes = [commitTrailer(branchName, commit), treeTrailer(tree), diffTrailer(diff)]
  const message = `${commitSubject(branch, checkName)}\n\n${[...hashes, ...trailers].join('\n')}\n`
  const { data } = await api.call(({ rest }) => rest.git.createCommit({ ...api.repository, message, ...commit }))
  return { sha: data.sha, author: data.author.name }
}
