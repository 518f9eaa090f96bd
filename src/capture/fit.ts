import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile, listFolder } from '../common/files.js'
import { readBytes } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate, Proposal, Report } from '../model/report.js'
import { expectedImages } from '../snapshot/kinds.js'
import { fingerprintOf, fingerprintsIn } from '../suite/fingerprints.js'
import { obstacleTo } from './files.js'
import type { CapturePlan, PlannedTest } from './plan.js'

interface Fitted {
  plan: CapturePlan
  /** Tests whose expectations already are what the report asks for. */
  upToDate: string[]
}

interface Checkout {
  root: string
  store: ContentStore
}

/** Holds a plan from another machine's report against the files here, and refuses each test that has moved on. */
export function fitToCheckout({ accepted, refusals }: CapturePlan, report: Report, checkout: Checkout): Fitted {
  const results = groupBy(report.tests, (test) => test.path)
  const fitted: Fitted = { plan: { accepted: [], refusals: [...refusals] }, upToDate: [] }
  for (const each of accepted) {
    const proposals = (results.get(each.test) ?? []).flatMap(({ proposal }) => proposal ?? [])
    const outcome = fitTest(each, proposals, checkout)
    if ('reason' in outcome) fitted.plan.refusals.push({ test: each.test, reason: outcome.reason })
    else if (outcome.changes.length === 0) fitted.upToDate.push(each.test)
    else fitted.plan.accepted.push(outcome)
  }
  return fitted
}

/** `proposals` are those of all the folder's targets, whether or not they are being captured. */
function fitTest(
  accepted: PlannedTest,
  proposals: Proposal[],
  { root, store }: Checkout
): PlannedTest | { reason: string } {
  const folder = path.join(root, accepted.test)
  try {
    const misplaced = obstacleTo({ ...accepted, changes: [] }, root)
    if (misplaced !== undefined) return { reason: misplaced }
    const edited = editedSince(fingerprintsIn(folder), proposals, store)
    if (edited !== undefined) return { reason: `${edited} has changed since the report was made` }
    const here = (file: string): string | null =>
      isFile(path.join(folder, file)) ? store.put(readBytes(path.join(folder, file))) : null
    const changes = accepted.changes
      .map((change) => ({ ...change, before: here(change.file) }))
      .filter(({ before, after }) => before !== after)
    const reason = obstacleTo({ ...accepted, changes }, root) ?? endangeredImage(folder, changes, here)
    return reason === undefined ? { ...accepted, changes } : { reason }
  } catch (error) {
    return { reason: `its expectations could not be read: ${messageOf(error)}` }
  }
}

/** An expectation that is neither as the run found it, nor as an earlier capture from this report left it. */
function editedSince(now: Record<string, string>, proposals: Proposal[], store: ContentStore): string | undefined {
  const changes = proposals.flatMap((proposal) => proposal.changes)
  const [first] = proposals
  // Older reports tell only of the files that they change, and of whether there were any.
  const then = first?.expectations ?? (first?.age === 'established' ? now : {})
  const isKnown = (file: string): boolean => {
    const versions = changes.filter((change) => change.file === file).flatMap(({ before, after }) => [before, after])
    const known = versions.map((hash) => (hash === null ? undefined : fingerprintOf(file, store.get(hash))))
    return (known.length > 0 ? known : [then[file]]).includes(now[file])
  }
  const files = unique([...changes.map(({ file }) => file), ...Object.keys(now), ...Object.keys(then)])
  return files.find((file) => !isKnown(file))
}

/** Once an image has an expectation, every run takes the image itself for a leftover and removes it. */
function endangeredImage(
  folder: string,
  changes: FileUpdate[],
  here: (file: string) => string | null
): string | undefined {
  const leftovers = expectedImages(listFolder(folder))
  const [image] = changes.flatMap(({ file, after }) =>
    expectedImages([file]).filter((name) => !leftovers.includes(name) && ![null, after].includes(here(name)))
  )
  return image && `${image} is not the image that the report has, and the next run would remove it; move it away`
}
