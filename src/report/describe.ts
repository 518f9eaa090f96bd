import { printableLine } from '../common/printable.js'
import { OUTPUT_LIMIT_MIB } from '../common/process.js'
import type { Failure, Step } from '../model/failure.js'
import type { TestResult } from '../model/report.js'
import { nameOf } from '../model/target.js'

const STEP_NAMES: Record<Step, string> = {
  compiler: 'the compiler',
  build: 'the build',
  program: 'the program',
  'run.check': 'run.check',
  disassembler: 'the disassembler',
  formatter: 'the formatter'
}

const HEADLINES = {
  'build-succeeded': 'the build succeeded, but fail.expected says it must fail',
  invalid: 'not a valid test',
  check: 'run.check failed',
  disassembly: 'the IL could not be read',
  formatter: 'formatting failed',
  image: 'an image is missing or damaged',
  flaky: 'flaky: it both failed and passed',
  unstable: 'unstable: its output differs from run to run'
}

/** A failure in a few words, in lower case so that it can follow a test's name. */
export function headlineOf(failure: Failure): string {
  if ('unexpectedPass' in failure && failure.unexpectedPass) return 'passes, but is listed as a known failure'
  switch (failure.kind) {
    case 'crash':
      return `crashed: ${STEP_NAMES[failure.step]} ${failure.cause}`
    case 'timeout':
      return `${STEP_NAMES[failure.step]} timed out after ${failure.seconds} s`
    case 'output-limit':
      return `${STEP_NAMES[failure.step]} wrote more than ${OUTPUT_LIMIT_MIB} MiB to ${failure.stream}`
    case 'build-failed':
      return failure.cause === undefined ? 'the build failed' : `the build failed: ${failure.cause}`
    case 'exit-status':
      return `the program exited with status ${failure.actual}, not ${failure.expected}`
    case 'snapshot':
      return `${failure.file} differs`
    default:
      return HEADLINES[failure.kind]
  }
}

/** What is shown under a failure's headline. */
export interface FailureDetails {
  notes: string[]
  /** Lines of a unified diff. */
  diff: string[]
  output: string
}

export function detailsOf(failure: Failure): FailureDetails {
  if (failure.kind === 'snapshot') return { notes: failure.notes, diff: failure.diff, output: '' }
  const notes = 'reason' in failure ? [failure.reason] : []
  return { notes, diff: [], output: 'output' in failure ? failure.output : '' }
}

export function headlinesOf(test: TestResult): string {
  return test.failures.map(headlineOf).join('; ')
}

/** All of a test's failures as plain text. */
export function describeFailures(test: TestResult): string {
  return test.failures
    .map((failure) => {
      const { notes, diff, output } = detailsOf(failure)
      const headers = failure.kind === 'snapshot' && diff.length > 0 ? [`--- ${failure.file}`, '+++ actual'] : []
      return [headlineOf(failure), ...notes, ...headers, ...diff, ...(output ? [output] : [])].join('\n')
    })
    .join('\n\n')
}

/** A result with a percentage, as ghul-test prints it. `done` includes this result. */
export function progressLine(result: TestResult, folder: string, done: number, total: number): string {
  const percent = String(Math.floor((100 * (done - 1)) / total)).padStart(2)
  return `${percent}% ${resultLine(result, folder)}`
}

export function resultLine(result: TestResult, folder: string): string {
  const name = nameOf({ path: folder, target: result.target })
  if (result.knownFailure) return printableLine(`   known failure: ${name}`)
  if (result.status === 'skipped') return printableLine(`   skip: ${name}`)
  return printableLine(result.status === 'passed' ? `✅ pass: ${name}` : `❌ fail: ${name}: ${headlinesOf(result)}`)
}
