// What of a plan holds for the head of the branch, which may not be the commit that was tested.
import { asCommitted, blobSha, type Use } from '../../capture/committed.js'
import { foldersOf } from '../../capture/history.js'
import { type CapturePlan, pathOf, refuseWhere } from '../../capture/plan.js'
import { headCommit, type Tree } from '../../common/git.js'
import { MARKERS } from '../../suite/folder.js'
import type { GitHub } from '../connection.js'
import { testedCommit } from '../event.js'
import { editsBetween } from './edits.js'
import type { CaptureRequest } from './request.js'

const FILE_MODES = ['100644', '100755']

export function isTestFolder(tree: Tree, test: string): boolean {
  return MARKERS.some((marker) => tree.has(pathOf(test, marker)))
}

function treeFor({ objects }: GitHub, commit: string, { accepted }: CapturePlan): Promise<Tree> {
  return objects.tree(
    commit,
    accepted.flatMap(({ test, linkedSources }) => [test, ...linkedSources])
  )
}

/** The plan in the form that git stores, without the tests whose files differ on the head. */
export async function forHead(github: GitHub, { report, plan, store }: CaptureRequest, use: Use): Promise<CapturePlan> {
  const { event, objects } = github
  const tested = testedCommit(event, report)
  const tree = await treeFor(github, event.head, plan)
  const differing = tested === event.head ? [] : [...editsBetween(await treeFor(github, tested, plan), tree).keys()]
  const valid = refuseWhere(plan, ({ test, linkedSources }) => {
    const other = differing.find((file) => test === '.' || file.startsWith(`${test}/`) || linkedSources.includes(file))
    return (
      other && `${other} differs between the merge commit that was tested and the branch; bring the branch up to date`
    )
  })
  const isCheckedOut = [tested, event.head].includes((await headCommit(objects.root)) ?? '')
  const attributes = isCheckedOut ? { checkout: objects.root } : { readBlob: (sha: string) => objects.blob(sha) }
  return asCommitted(valid, { tree, attributes, store, use })
}

/** As `forHead`, and only what a commit may write: a report can come from another job, and name anything. */
export async function committable(github: GitHub, request: CaptureRequest): Promise<{ plan: CapturePlan; tree: Tree }> {
  const tree = await treeFor(github, github.event.head, request.plan)
  const folders = foldersOf(tree)
  const plan = refuseWhere(await forHead(github, request, 'commit'), ({ test, changes }) => {
    if (!isTestFolder(tree, test)) return 'it is not a test folder of the branch'
    for (const { file, before } of changes) {
      const entry = tree.get(pathOf(test, file))
      const isPlain = entry ? FILE_MODES.includes(entry.mode) : !folders.has(pathOf(test, file))
      if (!isPlain) return `${file} is not a plain file on the branch`
      const sha = before === null ? undefined : blobSha(request.store.get(before))
      if (sha !== entry?.sha) return `${file} was not as it is on the branch when the test ran`
    }
    return undefined
  })
  return { plan, tree }
}
