import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile, listFolder } from '../common/files.js'
import { readBytes } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate, Proposal, Report } from '../model/report.js'
import type { CapturePlan, PlannedTest } from '../report/capture-plan.js'
import { expectedImages } from '../snapshot/kinds.js'
import { fingerprintOf, fingerprintsIn } from '../suite/folder.js'
import { hashOf, whyUnwritable } from './files.js'
import { checkoutReader, withEntryBytes } from './known-failures.js'

interface AdaptedPlan {
  plan: CapturePlan
  /** Tests whose expectations already are what the report asks for. */
  upToDate: string[]
}

interface Checkout {
  root: string
  store: ContentStore
}

/** Adapts a plan from a stored report to this checkout. It refuses a test whose expectations have changed since. */
export function adaptToCheckout({ accepted, refusals }: CapturePlan, report: Report, checkout: Checkout): AdaptedPlan {
  const results = groupBy(report.tests, (test) => test.path)
  const adapted: AdaptedPlan = { plan: { accepted: [], refusals: [...refusals] }, upToDate: [] }
  for (const each of accepted) {
    const proposals = (results.get(each.test) ?? []).flatMap(({ proposal }) => proposal ?? [])
    const local = adaptTest(each, proposals, checkout)
    if (typeof local === 'string') adapted.plan.refusals.push({ test: each.test, reason: local })
    else if (local.changes.length === 0) adapted.upToDate.push(each.test)
    else adapted.plan.accepted.push(local)
  }
  return adapted
}

/** Or else why the test is refused. `proposals` are those of all the folder's targets, captured or not. */
function adaptTest(accepted: PlannedTest, proposals: Proposal[], { root, store }: Checkout): PlannedTest | string {
  const folder = path.join(root, accepted.test)
  try {
    const misplaced = whyUnwritable({ ...accepted, changes: [] }, root)
    if (misplaced !== undefined) return misplaced
    const expectations = fingerprintsIn(folder)
    const edited = findEditedExpectation(expectations, proposals, store)
    if (edited !== undefined) return `${edited} has changed since the report was made`
    const localHash = (file: string): string | null =>
      isFile(path.join(folder, file)) ? store.put(readBytes(path.join(folder, file))) : null
    const changes = withEntryBytes(accepted, checkoutReader(root), store)
      .changes.map((change) => ({ ...change, before: localHash(change.file) }))
      .filter(({ before, after }) => before !== after)
    const local = { ...accepted, changes, basis: accepted.basis?.map(({ inputs }) => ({ inputs, expectations })) }
    return whyUnwritable(local, root) ?? whyImageWouldBeLost(folder, changes) ?? local
  } catch (error) {
    return `its expectations could not be read: ${messageOf(error)}`
  }
}

/** Finds an expectation that matches neither its old nor its new version in the report. */
function findEditedExpectation(
  now: Record<string, string>,
  proposals: Proposal[],
  store: ContentStore
): string | undefined {
  const changes = proposals.flatMap((proposal) => proposal.changes)
  const [first] = proposals
  // An older report has no fingerprints. Its `age` says only whether the test had expectations.
  const then = first?.expectations ?? (first?.age === 'established' ? now : {})
  const isKnown = (file: string): boolean => {
    const versions = changes.filter((change) => change.file === file).flatMap(({ before, after }) => [before, after])
    const known = versions.map((hash) => (hash === null ? undefined : fingerprintOf(file, store.get(hash))))
    return (known.length > 0 ? known : [then[file]]).includes(now[file])
  }
  const files = unique([...changes.map(({ file }) => file), ...Object.keys(now), ...Object.keys(then)])
  return files.find((file) => !isKnown(file))
}

/** Once an image has an expectation, every run deletes the image. That must not destroy a person's file. */
function whyImageWouldBeLost(folder: string, changes: FileUpdate[]): string | undefined {
  const leftovers = expectedImages(listFolder(folder))
  const [image] = changes.flatMap(({ file, after }) =>
    expectedImages([file]).filter(
      (name) => !leftovers.includes(name) && ![null, after].includes(hashOf(path.join(folder, name)))
    )
  )
  return image && `${image} is not the image that the report has, and the next run would remove it; move it away`
}
