// The message of a capture commit, whose trailers let a later run know it again.
import { compareBytewise } from '../../common/collections.js'
import { shortHash } from '../../common/hash.js'
import type { Commit } from '../objects.js'
import type { Edits } from './edits.js'
import { familyFor, familyOf } from './names.js'

export interface Purpose {
  /** The branch under test. */
  branch: string
  checkName: string
}

export function subjectFor({ branch, checkName }: Purpose): string {
  return `Update the expectations of ${checkName} on ${branch}`
}

/** The branch under test that a commit on this capture branch was made for. */
export function branchServedBy(name: string, { message }: Commit): string | undefined {
  const [, checkName = '', branch = ''] = /^Update the expectations of (.*) on (\S+)$/m.exec(message) ?? []
  return familyFor(branch, checkName) === familyOf(name) ? branch : undefined
}

// Branches in users' repositories bear this trailer, so its form is fixed.
const seal = (family: string, tree: string): string => `Ghul-Capture: ${shortHash(family, tree)}`
const treeMark = (tree: string): string => `Ghul-Capture-Tree: ${shortHash(tree)}`

function editsMark(edits: Edits): string {
  const sorted = [...edits].sort(([a], [b]) => compareBytewise(a, b))
  return `Ghul-Capture-Edits: ${shortHash(sorted.map(([file, entry]) => [file, entry?.mode, entry?.sha]))}`
}

export function messageFor(purpose: Purpose, head: string, tree: string, edits: Edits, trailers: string[]): string {
  const family = familyFor(purpose.branch, purpose.checkName)
  const marks = [`${seal(family, tree)} ${shortHash([head])}`, treeMark(tree), editsMark(edits), ...trailers]
  return `${subjectFor(purpose)}\n\n${marks.join('\n')}\n`
}

/** The seal covers content and parents, so it does not hold for a commit that someone amended or rebased. */
export function isSealed(name: string, { message, tree, parents }: Commit): boolean {
  return message.includes(`${seal(familyOf(name), tree)} ${shortHash(parents)}`)
}

/** Whether a message is, or quotes, that of a capture with this tree. */
export function vouchesForTree(message: string, family: string, tree: string): boolean {
  return message.includes(treeMark(tree)) || message.includes(seal(family, tree))
}

/** This outlasts a rebase. */
export function vouchesForEdits(message: string, edits: Edits): boolean {
  return message.includes(editsMark(edits))
}
