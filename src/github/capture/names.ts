import { shortHash } from '../../common/hash.js'

export const PREFIX = 'ghul-capture/'

/**
 * Each branch under test and check name has one family of capture branches. The first bears the family's name.
 * Where it cannot be moved safely, `<family>.2` follows it, and so on.
 */
export function familyFor(branch: string, checkName: string): string {
  return `${stemFor(branch)}${shortHash(branch, checkName).slice(0, 8)}`
}

function stemFor(branch: string): string {
  return `${PREFIX}${branch.replace(/[^a-z0-9]+/gi, '-').slice(0, 60)}-`
}

export function isCaptureBranch(name: string): boolean {
  return name.startsWith(PREFIX)
}

export function familyOf(name: string): string {
  return name.replace(/\.\d+$/, '')
}

/** Goes by the readable part of the name, since the check name is not known. */
export function seemsToServe(name: string, branch: string): boolean {
  return familyOf(name).slice(0, -8) === stemFor(branch)
}

function generationOf(name: string): number {
  return Number(/\.(\d+)$/.exec(name)?.[1] ?? 1)
}

export function successorOf(name: string): string {
  return `${familyOf(name)}.${generationOf(name) + 1}`
}

export function newestOf<T extends { name: string }>(branches: T[], family: string): T | undefined {
  return branches
    .filter(({ name }) => familyOf(name) === family)
    .sort((a, b) => generationOf(b.name) - generationOf(a.name))[0]
}
