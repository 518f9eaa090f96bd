// From what a run measured to timings that change only when a test does.
import path from 'node:path'
import { isFolder } from '../common/files.js'
import { TARGETS } from '../model/target.js'
import { roundToStep, type Timings } from './file.js'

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
