// timings.json: about how long each test takes.
import fs from 'node:fs'
import * as v from 'valibot'
import { compareBytewise } from '../common/collections.js'
import { sha256 } from '../common/hash.js'
import { readJson } from '../common/json.js'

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
