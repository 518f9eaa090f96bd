import { randomBytes } from 'node:crypto'
import { shortHash } from '../common/hash.js'
import type { Shard } from '../model/report.js'
import { newestAttempts } from '../report/merge.js'

export interface UploadDescription {
  checkName: string
  /** The values of the job's matrix, as any text. */
  leg: string
  /** Names the step, and is the same in each attempt. */
  step: string
  attempt: number
  isMerged: boolean
  /** `unknown` for a shard whose input is bad. */
  shard?: Shard | 'unknown'
  stage?: Stage
}

/** A step uploads `started` before a re-run, its `results`, and `failed` if it fails during or after that upload. */
const STAGES = ['started', 'results', 'failed'] as const
export type Stage = (typeof STAGES)[number]

export interface ArtifactName {
  /** What the report is of: one shard, a whole run, or other reports merged. */
  kind: 'shard' | 'report' | 'merged'
  attempt: number
  stage: Stage
  suite: string
  /** Such as `2/4`. */
  shard?: string
  /** Stands for the step and its matrix leg. */
  step: string
  /** The same for every attempt at one step of one job. */
  origin: string
}

const NAME =
  /^ghul.*?-(?<part>(?<kind>shard|report|merged)(?:-(?<shard>\d+-of-\d+))?)(?:-(?<stage>started|failed))?-attempt-(?<attempt>\d{1,6})-(?<suite>[0-9a-f]{8})(?<step>[0-9a-f]{6})[0-9a-f]{6}$/

/**
 * Such as `ghul-tests-os-linux-shard-2-of-4-attempt-1-<id>`. The words are for people, and the id for a merge.
 * It ends in random digits, because two calls of a reusable workflow can be alike in all that a step can see.
 */
export function newArtifactName(upload: UploadDescription): string {
  const { checkName, leg, step, attempt, isMerged, shard, stage } = upload
  const whole = isMerged ? 'merged' : 'report'
  const part = shard === 'unknown' ? 'shard' : shard ? `shard-${shard.index}-of-${shard.count}` : whole
  const id = suiteOf(checkName) + shortHash(step, leg).slice(0, 6) + randomBytes(3).toString('hex')
  const words = ['ghul', slug(checkName).replace(/^ghul(-|$)/, ''), slug(leg), part]
  return [...words, stage !== 'results' && stage, 'attempt', attempt, id].filter(Boolean).join('-')
}

/** Undefined for any name but that of a report folder which the action uploaded. */
export function parseArtifactName(name: string): ArtifactName | undefined {
  const { part, kind, shard, stage = 'results', attempt, suite = '', step = '' } = NAME.exec(name)?.groups ?? {}
  if (part === undefined) return undefined
  return {
    kind: kind as ArtifactName['kind'],
    attempt: Number(attempt),
    stage: stage as Stage,
    suite,
    shard: shard?.replace('-of-', '/'),
    step,
    origin: `${part} ${step}`
  }
}

/** Drops each upload that a later one of the same step replaced. Ids are no guide, since they do not rise with time. */
export function newestUploads<T extends ArtifactName>(uploads: T[]): T[] {
  // A shard with a bad input did not know its number, so any later shard of its step replaces it.
  const isMended = ({ kind, shard, suite, step, attempt }: T): boolean =>
    kind === 'shard' &&
    shard === undefined &&
    uploads.some((other) => other.suite === suite && other.step === step && other.attempt > attempt)
  return newestAttempts(
    uploads.filter((upload) => !isMended(upload)),
    ({ suite, origin }) => `${suite} ${origin}`,
    ({ attempt, stage }) => attempt * STAGES.length + STAGES.indexOf(stage)
  )
}

export function suiteOf(checkName: string): string {
  return shortHash(checkName).slice(0, 8)
}

function slug(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
  return (plain.match(/[a-z0-9]+/g) ?? []).join('-').slice(0, 50).replace(/-$/, '')
}
