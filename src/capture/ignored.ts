import path from 'node:path'
import { ignoredByGit } from '../common/git.js'
import { relativePosix } from '../common/paths.js'
import { describeIgnored } from '../suite/checkout.js'
import type { CapturePlan } from './plan.js'

const MAX_NAMED = 10

/** A message for each new expectation that `git add` would ignore. CI would then not check it. */
export async function ignoredExpectations({ accepted }: CapturePlan, root: string): Promise<string[]> {
  const created = accepted.flatMap(({ test, changes }) =>
    changes.filter(({ before }) => before === null).map(({ file }) => path.join(root, test, file))
  )
  const messages = [...(await ignoredByGit(created))].map(([file, rule]) =>
    describeIgnored(relativePosix(root, file), rule)
  )
  const more = messages.length - MAX_NAMED
  return more > 0 ? [...messages.slice(0, MAX_NAMED), `git ignores ${more} more of the new expectations.`] : messages
}
