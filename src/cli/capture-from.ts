import type { Command } from 'commander'
import { planCapture } from '../capture/plan.js'
import { adaptToCheckout } from '../capture/stored-report.js'
import { SetupError } from '../common/errors.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { hasFailed, type Report, type TestResult } from '../model/report.js'
import type { Workspace } from '../model/settings.js'
import { nameOf, targetOf } from '../model/target.js'
import { openReport } from '../pipeline/merge-folders.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { verdictOf } from '../report/verdict.js'
import { discover } from '../suite/discover.js'
import { MARKERS } from '../suite/folder.js'
import { findNamed, passesFilters, splitTarget } from '../suite/names.js'
import { explainUnmatched, explainUnmatchedFilters } from '../suite/suggest.js'
import type { PendingCapture } from './accept.js'
import { enclosingTests, patternsFor } from './naming.js'
import { currentWorkspace, readFlag, refuseEmpty, refuseFlags } from './options.js'
import { ReportPrinter } from './printer.js'
import type { Terminal } from './terminal.js'

interface Request {
  from: string
  names: string[]
  force: boolean
}

/** Plans a capture into this checkout from a stored report. Nothing is run, and none of the report's options is used. */
export async function pendingFromReport(
  program: Command,
  { from, names, force }: Request,
  folder: ReportFolder,
  terminal: Terminal
): Promise<PendingCapture> {
  refuseEmpty([from], '--from')
  refuseEmpty(names, "A folder's name")
  refuseFlags(
    program,
    ['tags', 'notTags', 'shard', 'onlyFailed', 'baseRef'],
    '--from. Name the tests, or use --filter.'
  )
  const workspace = currentWorkspace()
  const printer = new ReportPrinter(terminal, workspace)
  const report = await openReport(from, folder)
  const tests = await namedIn(report, names, readFlag(program, 'nameFilters'), workspace)
  const checkout = { root: workspace.root, store: folder.store }
  const { plan, upToDate } = adaptToCheckout(planCapture({ ...report, tests }, force), report, checkout)

  const commit = report.commit === undefined ? '' : ` of commit ${report.commit.slice(0, 7)}`
  terminal.print(`The report${commit}: ${verdictOf(report, 'tests').words}.`)
  for (const problem of report.problems) terminal.log.warn(problem)
  const others = report.tests.filter(hasFailed).length - tests.filter(hasFailed).length
  if (others > 0) terminal.print(`Not named, and left as they are: ${plural(others, 'failed test')}.`)
  for (const test of upToDate) terminal.print(printableLine(`${printer.shown(test)} is up to date.`))
  const planned = new Set(plan.accepted.map(({ test }) => test))
  return { report, tests: tests.filter((test) => planned.has(test.path)), plan, printer }
}

/** A name that the report lacks stops the capture, since the user would take that test for done. */
async function namedIn(
  report: Report,
  names: string[],
  filters: string[],
  workspace: Workspace
): Promise<TestResult[]> {
  const { root, workingDirectory } = workspace
  const context = { workingDirectory, markers: [...MARKERS] }
  const patterns = names.length > 0 ? await patternsFor(names, context) : [(await enclosingTests(context)) ?? []].flat()
  const lookUp = async (pattern: string[]): Promise<TestResult[]> => {
    const { folders } = await discover(pattern, workingDirectory, root, context.markers)
    const paths = new Set(folders.map((each) => each.path))
    return report.tests.filter((test) => paths.has(test.path))
  }
  const find = async (some: string[]): Promise<{ tests: TestResult[]; unmatched: string[] }> => {
    const unmatched: string[] = []
    for (const pattern of some)
      if (!pattern.startsWith('!') && (await lookUp([pattern])).length === 0) unmatched.push(pattern)
    return { tests: await lookUp(some), unmatched }
  }
  const isFor = (test: TestResult, target: string): boolean => targetOf(test) === target
  const { tests, unmatched } =
    patterns.length > 0
      ? await findNamed(patterns, workingDirectory, { find, nameOf, isFor })
      : { tests: report.tests, unmatched: [] }

  const explain = async (pattern: string): Promise<string> => {
    const { stem } = splitTarget(pattern, workingDirectory)
    const { folders } = await discover([stem], workingDirectory, root, context.markers)
    return folders.length > 0
      ? `The report has no result for '${pattern}'.`
      : explainUnmatched(pattern, workspace, context.markers)
  }
  const mistakes = [...(await Promise.all(unmatched.map(explain))), ...explainUnmatchedFilters(filters, tests, nameOf)]
  if (mistakes.length > 0) throw new SetupError(`${mistakes.join('\n')} Nothing is written.`)
  if (tests.length === 0 && names.length > 0) throw new SetupError(`No test is selected by ${names.join(', ')}.`)
  return tests.filter((test) => passesFilters(nameOf(test), filters))
}
