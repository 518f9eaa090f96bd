import { randomBytes } from 'node:crypto'
import { shortHash } from '../common/hash.js'
import type { Shard } from '../model/report.js'

export interface UploadDescription {
  checkName: string
  /** The values of the job's matrix, as any text. */
  leg: string
  /** Names the step, and is the same in each attempt. */
  step: string
  attempt: number
  isMerged: boolean
  shard?: Shard
}

export interface ArtifactName {
  /** What the report is of: one shard, a whole run, or other reports merged. */
  kind: 'shard' | 'report' | 'merged'
  attempt: number
  suite: string
  /** The same for every attempt at one step of one job. */
  origin: string
}

const NAME =
  /^ghul.*?-(?<part>(?<kind>shard|report|merged)(?:-\d+-of-\d+)?)-attempt-(?<attempt>\d{1,6})-(?<suite>[0-9a-f]{8})(?<step>[0-9a-f]{6})[0-9a-f]{6}$/

/**
 * Such as `ghul-tests-os-linux-shard-2-of-4-attempt-1-<id>`. The words are for people, and the id for a merge.
 * It ends in random digits, because two calls of a reusable workflow can be alike in all that a step can see.
 */
export function newArtifactName({ checkName, leg, step, attempt, isMerged, shard }: UploadDescription): string {
  const whole = isMerged ? 'merged' : 'report'
  const part = shard ? `shard-${shard.index}-of-${shard.count}` : whole
  const id = suiteOf(checkName) + shortHash(step, leg).slice(0, 6) + randomBytes(3).toString('hex')
  const words = ['ghul', slug(checkName).replace(/^ghul(-|$)/, ''), slug(leg), part, 'attempt', attempt, id]
  return words.filter(Boolean).join('-')
}

/** Undefined for any name but that of a report folder which the action uploaded. */
export function parseArtifactName(name: string): ArtifactName | undefined {
  const { part, kind, attempt, suite = '', step = '' } = NAME.exec(name)?.groups ?? {}
  if (part === undefined) return undefined
  return { kind: kind as ArtifactName['kind'], attempt: Number(attempt), suite, origin: `${part} ${step}` }
}

export function suiteOf(checkName: string): string {
  return shortHash(checkName).slice(0, 8)
}

function slug(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
  return (plain.match(/[a-z0-9]+/g) ?? []).join('-').slice(0, 50).replace(/-$/, '')
}
