import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Environment } from '../common/environment.js'
import { isFile, withTempFolder, writeFileAtomically } from '../common/files.js'
import { printableLine } from '../common/printable.js'
import { describeTermination, runProcess } from '../common/process.js'
import type { ContentStore } from '../model/content-store.js'
import type { CapturePlan } from '../report/capture-plan.js'
import { asCommittedInCheckout, sidesOf } from './committed.js'
import { updatesByPath } from './known-failures.js'

/** The two trees are the folders a and b, so their names serve as the patch's prefixes. */
const DIFF = 'git diff --no-index --no-prefix --no-renames --binary --output=patch a b'.split(' ')

/** Writes the plan as a patch for `git apply` in the checkout at `root`. */
export async function writePatch(plan: CapturePlan, root: string, store: ContentStore, patch: string): Promise<void> {
  const committed = await asCommittedInCheckout({ ...plan, refusals: [] }, root, store)
  const [refusal] = committed.refusals
  if (refusal && committed.accepted.length === 0) throw new Error(`${refusal.test}: ${refusal.reason}`)
  await writeCommittedPatch(committed, store, patch)
}

/** Takes the result of `asCommitted`. Git makes the patch, including binary files, from two temporary folders. */
export async function writeCommittedPatch(plan: CapturePlan, store: ContentStore, patch: string): Promise<void> {
  await withTempFolder(path.join(os.tmpdir(), 'ghul-test-patch-'), async (scratch) => {
    for (const change of updatesByPath(plan, store)) {
      const [a, b] = sidesOf(change, store)
      for (const [side, content] of Object.entries({ a, b })) {
        const file = path.join(scratch, side, change.file)
        fs.mkdirSync(path.dirname(file), { recursive: true })
        if (content) fs.writeFileSync(file, content, { mode: change.executable ? 0o755 : 0o644 })
      }
    }
    const output = path.join(scratch, 'patch')
    const { termination, stderr } = await runProcess(DIFF, {
      cwd: scratch,
      env: withoutGitSettings(scratch),
      timeoutSeconds: 120
    })
    // Status 1 means that there are differences.
    if (termination.how !== 'exited' || termination.status !== 1 || !isFile(output)) {
      throw new Error(`git ${describeTermination(termination)}. ${stderr.toString()}`.trim())
    }
    // `git apply` ignores text that comes before the first file.
    const leftOut = plan.refusals.map(({ test, reason }) => `Left out: ${printableLine(`${test}: ${reason}`)}\n`)
    writeFileAtomically(patch, Buffer.concat([Buffer.from(leftOut.join('')), fs.readFileSync(output)]))
  })
}

/** The user's configuration and attributes could convert line ends, or change the patch's form. */
function withoutGitSettings(scratch: string): Environment {
  const inherited = Object.keys(process.env).filter((name) => name.startsWith('GIT_'))
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    HOME: scratch,
    XDG_CONFIG_HOME: scratch,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_ATTR_NOSYSTEM: '1',
    GIT_CEILING_DIRECTORIES: path.dirname(scratch)
  }
}
