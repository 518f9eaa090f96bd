import { hide } from '../common/secrets.js'
import type { Report } from './report.js'

/** These hold our own words, hashes, and names from the repository, all of which must stay as they are to be of use. */
const KEPT = new Set([
  ...['kind', 'status', 'step', 'stream', 'change', 'age', 'target', 'builtFor'],
  ...['commit', 'pathsHash', 'images', 'changes'],
  ...['path', 'suite', 'file', 'workingDirectory', 'linkedSources', 'linkedExpectations']
])

/** Every report passes through here before anything renders it. A field that is added later is hidden by default. */
export function hideInReport(report: Report): Report {
  return hideIn(report) as Report
}

function hideIn(value: unknown): unknown {
  if (typeof value === 'string') return hide(value)
  if (Array.isArray(value)) return value.map(hideIn)
  if (typeof value !== 'object' || value === null) return value
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, KEPT.has(key) ? each : hideIn(each)]))
}
