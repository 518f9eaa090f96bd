// A capture writes, so an argument that may have been taken for another stops it. A mere run would only do more.
import path from 'node:path'
import type { Option } from 'commander'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { isFolder } from '../common/files.js'
import { tryGit } from '../common/git.js'
import { isWithin } from '../common/paths.js'
import { discover } from '../suite/discover.js'
import { COMPILER_MARKERS } from '../suite/folder.js'
import { currentWorkspace, program, readFlag } from './options.js'

const ID = /^[0-9a-f]{12}$/
/** These select fewer tests whatever their value is, and a test's name is a likely one. */
const NARROWING = ['--filter', '--tag']

/** The ids of every --accept, which may each be a list. */
export function idsIn(values: string[]): string[] {
  const ids = values.flatMap((value) =>
    value
      .trim()
      .toLowerCase()
      .split(/[\s,]+/)
  )
  const other = ids.find((id) => !ID.test(id))
  if (other === undefined) return unique(ids)
  throw new SetupError(`--accept takes the ids that a run shows beside its changes, and '${other}' is not one.`)
}

/** An option whose value was left out takes the next word for it: a test that was to be named, or --dry-run. */
export async function refuseMistakenValues(words: string[]): Promise<void> {
  const options = [program, ...program.commands].flatMap((command) => command.options)
  const optionOf = (word: string): Option | undefined => options.find(({ long }) => long === word)
  for (const [index, flag] of words.entries()) {
    const value = words[index + 1]
    if (value === undefined || !optionOf(flag)?.required) continue
    const isTest = !NARROWING.includes(flag) && flag !== '--from' && (await namesTests(value))
    if (!isTest && !optionOf(value)) continue
    throw new SetupError(
      `${flag} has taken ${value} for its value. Give it a value of its own, or write ${flag}=${value} if that is meant. Nothing is written.`
    )
  }
  await refuseMistakenRef(words)
}

/** With a ref that git does not know, every test would be run and captured. */
async function refuseMistakenRef(words: string[]): Promise<void> {
  const ref = readFlag('baseRef')
  if (ref === undefined) return
  const isCommit = await tryGit('.', 'rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`)
  const isAmbiguous = words[words.indexOf('--changed') + 1] === ref && (await namesTests(ref))
  if (isCommit && !isAmbiguous) return
  const problem = isCommit
    ? `names tests too; for the commit write --changed=${ref}`
    : 'is not a commit of this checkout'
  throw new SetupError(
    `--changed has taken ${ref} for a commit, and it ${problem}. Name tests before --changed. Nothing is written.`
  )
}

/** Whether a word is a test, or a folder of tests other than one that the user is in. */
async function namesTests(word: string): Promise<boolean> {
  const { root, workingDirectory } = currentWorkspace()
  const folder = path.resolve(workingDirectory, word)
  if (!isFolder(folder) || isWithin(folder, workingDirectory) || !isWithin(root, folder)) return false
  return (await discover([word], workingDirectory, root, COMPILER_MARKERS)).folders.length > 0
}
