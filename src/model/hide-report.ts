import type { Redactor } from '../common/redactor.js'
import type { Proposal, Report, TestResult } from './report.js'

/** These fields are not rewritten: they hold fixed words and hashes, or file names that `withoutSecretNames` checks. */
const KEPT = new Set([
  ...['kind', 'status', 'step', 'stream', 'change', 'age', 'target', 'builtFor'],
  ...['commit', 'pathsHash', 'timingsHash', 'images', 'changes', 'expectations', 'inputs']
])

/** Every report passes through here before anything renders it. A field that is added later is hidden by default. */
export function hideInReport(report: Report, redactor: Redactor): Report {
  return hideInValue({ ...report, tests: report.tests.map((test) => withoutSecretNames(test, redactor)) }, redactor)
}

export function hideInValue<T>(value: T, redactor: Redactor): T {
  if (typeof value === 'string') return redactor.hide(value) as T
  if (Array.isArray(value)) return value.map((each: unknown) => hideInValue(each, redactor)) as T
  if (typeof value !== 'object' || value === null) return value
  const entries = Object.entries(value).map(
    ([key, each]) => [key, KEPT.has(key) ? each : hideInValue(each, redactor)] as const
  )
  return Object.fromEntries(entries) as T
}

/** A patch or a commit cannot hide the names of its files. */
function withoutSecretNames(test: TestResult, redactor: Redactor): TestResult {
  const { proposal } = test
  const secret = proposal && redactor.secretIn([test.path, ...namesIn(proposal)].join('\0'))
  if (!proposal || secret === undefined) return test
  const obstacle = `the name of the test or of one of its files holds ${secret}, which is secret; rename it`
  return { ...test, proposal: { changes: [], linkedSources: [], linkedExpectations: [], age: proposal.age, obstacle } }
}

function namesIn({ changes, linkedSources, expectations, inputs }: Proposal): string[] {
  return [
    ...changes.flatMap(({ file, entries = [] }) => [file, ...entries]),
    ...linkedSources,
    ...Object.keys({ ...expectations, ...inputs })
  ]
}
