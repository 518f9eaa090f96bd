import { groupBy, sum } from '../common/collections.js'
import { printable, printableLine } from '../common/printable.js'
import { hasFailed, type Report, type TestResult, totalsOf } from '../model/report.js'
import { nameOf } from '../model/target.js'
import { describeFailures, headlinesOf } from './describe.js'

/** `printable` has already spelled out every character that XML 1.0 forbids. */
function escaped(value: string): string {
  return value.replace(/[&<>"\t]/g, (character) => `&#${character.charCodeAt(0)};`)
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(printableLine(String(value)))}"`)
  return content ? `<${name}${pairs.join('')}>${content}</${name}>` : `<${name}${pairs.join('')}/>`
}

function lines(elements: string[]): string {
  return elements.length > 0 ? `\n${elements.join('\n')}\n` : ''
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3)
}

function counts(tests: TestResult[], errors: number): Record<string, number> {
  const { total, failed, skipped } = totalsOf(tests)
  return { tests: total + errors, failures: failed, errors, skipped }
}

export function renderJunit(report: Report, name: string): string {
  const suites = [...groupBy(report.tests, (test) => test.suite)].map(([suite, tests]) => {
    const time = seconds(sum(tests.map((test) => test.durationMs)))
    return element('testsuite', { name: suite, ...counts(tests, 0), time }, lines(tests.map(testCase)))
  })
  // Problems are written as errors, or an incomplete run would look green in this file.
  const problems = [...report.problems, ...(report.cancelled ? ['The run was cancelled.'] : [])]
  const errors = problems.map((message, index) =>
    element('testcase', { name: `problem ${index + 1}`, classname: name, time: 0 }, element('error', { message }))
  )
  if (errors.length > 0)
    suites.push(element('testsuite', { name, ...counts([], errors.length), time: 0 }, lines(errors)))
  const attributes = { name, ...counts(report.tests, errors.length), time: seconds(report.durationMs) }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', attributes, lines(suites))}\n`
}

function testCase(test: TestResult): string {
  const attributes = { name: nameOf(test), classname: test.suite, time: seconds(test.durationMs) }
  if (test.status === 'skipped')
    return element('testcase', attributes, element('skipped', { message: test.skipReason ?? '' }))
  if (!hasFailed(test)) return element('testcase', attributes)
  const failure = { message: headlinesOf(test), type: test.failures[0]?.kind ?? '' }
  return element('testcase', attributes, element('failure', failure, escaped(printable(describeFailures(test)))))
}
