import semver from 'semver'
import * as v from 'valibot'
import { unique } from '../../common/collections.js'
import { readJson } from '../../common/json.js'
import { findFileUpward } from '../../common/paths.js'
import type { SourcedValue } from '../../model/option-types.js'

/** The SDK versions that global.json or `dotnet-version` allows. */
interface SdkConstraint {
  description: string
  /** The acceptable versions, best first. */
  rank: (versions: string[]) => string[]
  /** Whether a release channel, such as 10.0, can hold an acceptable version. */
  admitsChannel: (channel: string) => boolean
}

/** The .NET runtime that a compiler's runtimeconfig asks for. */
export interface RuntimeConstraint {
  version: string
  anyLaterMajor: boolean
}

/** What an installation of .NET must offer. */
export interface WantedDotnet {
  constraints: SdkConstraint[]
  runtime?: RuntimeConstraint
}

/** How far global.json lets an SDK roll forward. A scope's index is the number of version parts that stay fixed. */
const SCOPES = ['major', 'minor', 'feature', 'patch']
const POLICIES = [...SCOPES.toReversed(), ...SCOPES.toReversed().map((scope) => `latest${scope}`), 'disable']

const fullVersion = v.check((text: string) => semver.valid(text) !== null, 'must be a full version such as 10.0.100')
const sdkSchema = v.object({
  version: v.optional(v.pipe(v.string(), fullVersion)),
  rollForward: v.optional(v.pipe(v.string(), v.toLowerCase(), v.picklist(POLICIES))),
  allowPrerelease: v.optional(v.boolean())
})
const globalJsonSchema = v.object({ sdk: v.optional(sdkSchema) })

export function globalJsonConstraint(workingDirectory: string): SdkConstraint | undefined {
  const file = findFileUpward(workingDirectory, 'global.json')
  const sdk = file === undefined ? undefined : readJson(file, globalJsonSchema).sdk
  if (!sdk?.version) return undefined
  const { version, rollForward = 'patch', allowPrerelease = true } = sdk
  const allowed = (each: string): boolean =>
    allowPrerelease || semver.prerelease(version) !== null || !semver.prerelease(each)
  return {
    description: `global.json (${version}, roll-forward ${rollForward})`,
    rank: (versions) => rollForwardFrom(version, rollForward, versions.filter(allowed)),
    admitsChannel: (channel) =>
      version.startsWith(`${channel}.`) || rollForwardFrom(version, rollForward, [`${channel}.100`]).length > 0
  }
}

/** Major, minor and feature band. */
function bandOf(version: string): number[] {
  return [semver.major(version), semver.minor(version), Math.floor(semver.patch(version) / 100)]
}

function rollForwardFrom(wanted: string, policy: string, versions: string[]): string[] {
  if (policy === 'disable') return versions.filter((version) => version === wanted)
  const fixedParts = SCOPES.indexOf(policy.replace('latest', ''))
  const scope = (version: string): string => bandOf(version).slice(0, fixedParts).join()
  const allowed = versions.filter((version) => semver.gte(version, wanted) && scope(version) === scope(wanted))
  const ranked = semver.rsort(allowed)
  if (policy.startsWith('latest')) return ranked
  if (policy === 'patch') return ranked.sort((a, b) => Number(b === wanted) - Number(a === wanted))
  return ranked.sort((a, b) => semver.compare(bandOf(a).join('.'), bandOf(b).join('.')))
}

export function versionConstraint({ value, source }: SourcedValue): SdkConstraint {
  const prefix = value.endsWith('x') ? value.replace(/x+$/, '') : `${value}.`
  const matches = (version: string): boolean =>
    version === value || (version.startsWith(prefix) && !semver.prerelease(version))
  return {
    description: `${source} ${value}`,
    rank: (versions) => semver.rsort(versions.filter(matches)),
    admitsChannel: (channel) => prefix.startsWith(`${channel}.`) || channel.startsWith(prefix)
  }
}

/** The versions that meet every constraint, best first by the first constraint. `versions` must be newest first. */
export function meetingAll(constraints: SdkConstraint[], versions: string[]): string[] {
  return constraints.reduceRight((remaining, constraint) => constraint.rank(remaining), versions)
}

export function runsOn({ version, anyLaterMajor }: RuntimeConstraint, runtime: string): boolean {
  return semver.gte(runtime, version) && (anyLaterMajor || semver.major(runtime) === semver.major(version))
}

/** The valid versions among these texts, newest first. */
export function newestFirst(texts: string[]): string[] {
  return semver.rsort(unique(texts.flatMap((text) => semver.valid(text) ?? [])))
}

/** The newest release, or the newest prerelease where there is no release. */
export function newestRelease(texts: string[]): string | undefined {
  const versions = newestFirst(texts)
  return versions.find((version) => !semver.prerelease(version)) ?? versions[0]
}
