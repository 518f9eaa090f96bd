// timings.json: about how long each test takes.
import fs from 'node:fs'
import path from 'node:path'
import * as v from 'valibot'
import { compareBytewise } from '../common/collections.js'
import { isFolder } from '../common/files.js'
import { sha256 } from '../common/hash.js'
import { readJson } from '../common/json.js'
import type { Report } from './report.js'
import { nameOf, TARGETS } from './target.js'

/** Milliseconds, by the test's name. */
export type Timings = Map<string, number>

const milliseconds = v.pipe(v.number(), v.safeInteger(), v.minValue(1))
const timingsSchema = v.object({ version: v.literal(1), milliseconds: v.record(v.string(), milliseconds) })

/** Empty when the file is not there yet. */
export function readTimings(file: string | undefined): Timings {
  if (file === undefined || !fs.existsSync(file)) return new Map()
  return new Map(Object.entries(readJson(file, timingsSchema).milliseconds))
}

export function sortedTimings(timings: Timings): [string, number][] {
  return [...timings].sort(([a], [b]) => compareBytewise(a, b))
}

export function renderTimings(timings: Timings): string {
  return `${JSON.stringify({ version: 1, milliseconds: Object.fromEntries(sortedTimings(timings)) }, undefined, 2)}\n`
}

/** The same for the same timings, whatever their file's layout and line endings. Undefined for none. */
export function hashTimings(timings: Timings): string | undefined {
  return timings.size > 0 ? sha256(renderTimings(timings)) : undefined
}

const SMALLEST_STEP_MS = 50

/** The nearest of 50, 100, 200, 400 ms and so on. */
export function roundToStep(ms: number): number {
  return SMALLEST_STEP_MS * 2 ** Math.max(0, Math.round(Math.log2(ms / SMALLEST_STEP_MS)))
}

/** A case's first attempt. Later ones confirm a result, which most runs need not do. */
export interface Measurement {
  name: string
  ms: number
  buildMs: number
  /** Whether the build had to wait for its server to start. */
  startedServer: boolean
  /** False if the attempt failed, or was cold only because serving had stopped. */
  isUsual: boolean
}

/** A timing stands until a test is off by more than both of these. */
const NOISE = { factor: 2, ms: 500 }
const TARGET_SUFFIX = new RegExp(`\\[(${TARGETS.join('|')})]$`)

/** Tests that did not run keep their timings, unless their folder is gone from `root`. */
export function updateTimings(given: Timings, measurements: Measurement[], root: string): Timings {
  const exists = (name: string): boolean => isFolder(path.join(root, name.replace(TARGET_SUFFIX, '')))
  const timings = new Map([...given].filter(([name]) => exists(name)))
  const withoutStart = startRemover(measurements)
  for (const measurement of measurements) {
    const { name, ms, isUsual } = measurement
    const known = given.get(name)
    const own = withoutStart(measurement)
    // After a server's start, the test's true time lies between `own` and `ms`.
    const stands = known !== undefined && (!isUsual || !(isFarAbove(own, known) || isFarAbove(known, ms)))
    timings.set(name, stands ? known : roundToStep(own))
  }
  return timings
}

function isFarAbove(ms: number, other: number): boolean {
  return ms > other * NOISE.factor && ms > other + NOISE.ms
}

/** A server's first build counts as the run's median build, unless it is far slower than another server's first. */
function startRemover(measurements: Measurement[]): (measurement: Measurement) => number {
  const builds = (startedServer: boolean): number[] =>
    measurements
      .filter((each) => each.startedServer === startedServer)
      .map(({ buildMs }) => buildMs)
      .sort((a, b) => a - b)
  const [quickestStart = 0] = builds(true)
  const others = builds(false)
  const median = others[Math.floor((others.length - 1) / 2)] ?? 0
  return ({ ms, buildMs, startedServer }) => {
    if (!startedServer) return ms
    return isFarAbove(buildMs, quickestStart) ? ms - quickestStart : ms - buildMs + Math.min(median, buildMs)
  }
}

/** A report of an earlier release has only its tests' durations. */
export function timingsOf({ timings, tests }: Report): Timings {
  const passed = tests.filter(({ status }) => status === 'passed')
  return new Map(timings ?? passed.map((test) => [nameOf(test), roundToStep(test.durationMs)]))
}

/** Each shard repeats the given timings of the others' tests, so the shard that had a test decides. */
export function mergeTimings(reports: Report[]): Report['timings'] {
  if (!reports.some(({ timings }) => timings)) return undefined
  const own = reports.flatMap((report) => {
    const names = new Set(report.tests.map(nameOf))
    return [...timingsOf(report)].filter(([name]) => names.has(name))
  })
  return sortedTimings(new Map([...reports.flatMap((report) => report.timings ?? []), ...own]))
}
