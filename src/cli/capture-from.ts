import { withCheckedEntryFiles } from '../capture/known-failures.js'
import { adaptToCheckout } from '../capture/stored-report.js'
import { SetupError } from '../common/errors.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import type { OptionKey } from '../model/options.js'
import { hasFailed, type Report, type TestResult } from '../model/report.js'
import type { Workspace } from '../model/settings.js'
import { nameOf, targetOf } from '../model/target.js'
import { openReport } from '../pipeline/merge-folders.js'
import { planCapture, planForIds } from '../report/capture-plan.js'
import { withSafeOptions } from '../report/commands.js'
import { verdictLineOf } from '../report/verdict.js'
import { discover } from '../suite/discover.js'
import { MARKERS } from '../suite/folder.js'
import { findNamed, passesFilters, splitTarget } from '../suite/names.js'
import { explainUnmatched, explainUnmatchedFilters } from '../suite/suggest.js'
import { expandLists } from '../suite/test-lists.js'
import { TestNames } from './naming.js'
import { currentWorkspace, readFlag, refuseEmpty, refuseFlags } from './options.js'
import { openReportFolder } from './report-folders.js'
import { type Outcome, Reporter } from './reporter.js'
import { isAddress } from './run-address.js'
import { downloadReport } from './run-report.js'
import { terminal } from './terminal.js'

interface Wanted {
  names: string[]
  ids: string[]
  force: boolean
}

/** Plans a capture into this checkout from a stored report. Nothing is run, and none of the report's options is used. */
export async function outcomeOfStored(from: string, { names, ids, force }: Wanted): Promise<Outcome> {
  refuseEmpty([from], '--from')
  refuseEmpty(names, "A folder's name")
  const selectors: OptionKey[] = ['tags', 'notTags', 'shard', 'onlyFailed', 'baseRef']
  refuseFlags(selectors, '--from. Name the tests, or use --filter.')
  const workspace = currentWorkspace()
  const folder = openReportFolder()
  const reporter = new Reporter(workspace, folder)
  const stored = await (isAddress(from) ? downloadReport(from, ids, workspace.root, folder) : openReport(from, folder))
  const report = withSafeOptions(withCheckedEntryFiles(stored, readFlag('knownFailures'), workspace.root))
  // An id says which tests it is for, wherever in the checkout it is typed.
  const takesAll = ids.length > 0 && names.length === 0 && readFlag('nameFilters').length === 0
  const tests = takesAll ? report.tests : await namedIn(report, names, workspace)
  const checkout = { root: workspace.root, store: folder.store }
  const { plan, upToDate } = adaptToCheckout(planCapture({ tests }, force), report, checkout)

  const commit = report.commit === undefined ? '' : ` of commit ${report.commit.slice(0, 7)}`
  terminal.print(`The report${commit}: ${verdictLineOf(report, 'tests').words}.`)
  for (const problem of report.problems) terminal.log.warn(problem)
  const others = report.tests.filter(hasFailed).length - tests.filter(hasFailed).length
  if (others > 0) terminal.print(`Not named, and left as they are: ${plural(others, 'failed test')}.`)
  const wanted = ids.length > 0 ? planForIds({ tests }, ids, force).plan.accepted : undefined
  const pending = new Map(plan.accepted.map(({ test, changes }) => [test, changes.map(({ file }) => file)]))
  const done = wanted?.filter(
    ({ test, changes }) =>
      upToDate.includes(test) || changes.every(({ file }) => pending.get(test)?.includes(file) === false)
  )
  for (const test of done?.map((each) => each.test) ?? upToDate)
    terminal.print(printableLine(`${reporter.shown(test)} is up to date.`))
  return { report, tests, plan, reporter }
}

/** A name that the report lacks stops the capture, since the user would take that test for done. */
async function namedIn(report: Report, names: string[], workspace: Workspace): Promise<TestResult[]> {
  const { root, workingDirectory } = workspace
  const markers = [...MARKERS]
  const onDisk = async (patterns: string[]): Promise<Set<string>> =>
    new Set((await discover(patterns, workingDirectory, root, markers)).folders.map((each) => each.path))
  const find = async (patterns: string[]): Promise<{ tests: TestResult[]; unmatched: string[] }> => {
    const unmatched: string[] = []
    for (const pattern of patterns.filter((each) => !each.startsWith('!'))) {
      const paths = await onDisk([pattern])
      if (!report.tests.some((test) => paths.has(test.path))) unmatched.push(pattern)
    }
    const paths = await onDisk(patterns)
    return { tests: report.tests.filter((test) => paths.has(test.path)), unmatched }
  }
  const explain = async (pattern: string): Promise<string> =>
    (await onDisk([splitTarget(pattern, workingDirectory).stem])).size > 0
      ? `The report has no result for '${pattern}'.`
      : explainUnmatched(pattern, workspace, markers)

  const testNames = new TestNames(workingDirectory, markers)
  const takesAll = names.length === 0 && (await testNames.enclosingTests()) === undefined
  const { patterns, empty } = expandLists(takesAll ? [] : await testNames.patternsFor(names), workingDirectory)
  const source = { find, nameOf, isFor: (test: TestResult, target: string) => targetOf(test) === target }
  const { tests, unmatched } = takesAll
    ? { tests: report.tests, unmatched: [] }
    : await findNamed(patterns, workingDirectory, source)
  const filters = readFlag('nameFilters')
  const mistakes = [
    ...empty,
    ...(await Promise.all(unmatched.map(explain))),
    ...explainUnmatchedFilters(filters, tests, nameOf)
  ]
  if (mistakes.length > 0) throw new SetupError(`${mistakes.join('\n')} Nothing is written.`)
  if (tests.length === 0 && names.length > 0) throw new SetupError(`No test is selected by ${names.join(', ')}.`)
  return tests.filter((test) => passesFilters(nameOf(test), filters))
}
