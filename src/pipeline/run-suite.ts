import os from 'node:os'
import { unlessCancelled } from '../common/cancellation.js'
import { groupBy } from '../common/collections.js'
import { withoutSecrets } from '../common/environment.js'
import { headCommit } from '../common/git.js'
import type { Log } from '../common/log.js'
import { relativePosix } from '../common/paths.js'
import { plural } from '../common/wording.js'
import type { ContentStore } from '../model/content-store.js'
import { hideInReport } from '../model/hide-report.js'
import type { Report, TestResult, ToolChoice } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { hashPaths } from '../model/totals.js'
import { needsOf } from '../run/needs.js'
import { runTests } from '../run/pool.js'
import { proposalOf } from '../run/proposal.js'
import { type Finished, resultWithoutRunning, skipped } from '../run/run-test.js'
import { type Case, isRunnable } from '../suite/case.js'
import { type Configuration, readConfiguration } from '../suite/configuration.js'
import { type Selection, selectTests } from '../suite/select.js'
import type { DownloadCache } from '../toolchain/cache.js'
import { setUpToolchain } from '../toolchain/set-up.js'
import type { SetUpContext } from '../toolchain/set-up-context.js'
import type { Toolchain } from '../toolchain/toolchain.js'
import { optionsOf } from './options.js'

interface SuiteRun extends Omit<SetUpContext, 'cache'> {
  /** Gets the run's log, so that its warnings reach the report. */
  openCache: (log: Log) => DownloadCache
  store: ContentStore
  /** Kept from the tests under any name. */
  token?: string
  /** Told of each result, with how many have come and how many will. */
  progress: (result: TestResult, done: number, total: number) => void
}

/** From settings to a report: find the tests, set up what they need, and run them. */
export async function runSuite(run: SuiteRun): Promise<Report> {
  const started = performance.now()
  const { settings, signal, store } = run
  const { log, warnings } = remembering(run.log)
  const commit = headCommit(settings.root)
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const { tests, selected, filters, leftOut, choices, problems } = await find(settings, configuration, log)

  const runnable = tests.filter(isRunnable)
  const toolchain =
    runnable.length > 0
      ? await setUp({ settings, signal, log, cache: run.openCache(log) }, configuration, runnable)
      : undefined

  const results = new Map<Case, Finished>()
  const finished = (each: Finished): void => run.progress(each.result, results.set(each.test, each).size, tests.length)
  const reporting = { store, log, finished }
  await log.group('Run the tests', async () => {
    const workers = settings.processes ?? configuration?.processes ?? os.availableParallelism()
    if (toolchain) log.info(`using ${workers} processes to run tests`)
    for (const test of tests)
      if (!isRunnable(test))
        finished({ test, wishes: [], result: resultWithoutRunning(test, settings.root, reporting) })
    if (!toolchain) return
    const tools = [...toolchain.tools].map(
      ([test, own]) => [test, { ...own, env: withoutSecrets(own.env, run.token) }] as const
    )
    await runTests(new Map(tools), workers, { settings, signal }, reporting)
  })

  return hideInReport({
    version: 1,
    commit: await commit,
    selection: {
      workingDirectory: relativePosix(settings.root, settings.workingDirectory),
      options: optionsOf(settings),
      patterns: settings.patterns,
      filters,
      leftOut: leftOut.length > 0 ? leftOut : undefined,
      total: selected.length,
      pathsHash: hashPaths(
        selected.map(({ path, target, isVariant }) => ({ path, target: isVariant ? target : undefined }))
      )
    },
    shard: settings.shard,
    toolchain: [...(toolchain?.choices ?? []), ...choices],
    durationMs: Math.round(performance.now() - started),
    cancelled: signal.aborted,
    problems,
    warnings,
    tests: withProposals(tests, results, settings.root)
  })
}

function withProposals(tests: Case[], results: Map<Case, Finished>, root: string): TestResult[] {
  const folders = groupBy(results.values(), ({ test }) => test.path)
  return tests.map((test) => {
    const own = results.get(test)
    return own
      ? { ...own.result, proposal: proposalOf(own, folders.get(test.path) ?? [], root) }
      : skipped(test, 'the run was cancelled')
  })
}

function logChoices(choices: ToolChoice[], log: Log): void {
  for (const { name, value, reason } of choices) log.info(`${name}: ${value} (${reason})`)
}

function find(settings: Settings, configuration: Configuration | undefined, log: Log): Promise<Selection> {
  return log.group('Find the tests', async () => {
    const selection = await selectTests(settings, configuration)
    log.info(`Selected ${plural(selection.tests.length, 'test')}`)
    logChoices(selection.choices, log)
    for (const warning of selection.warnings) log.warn(warning)
    for (const { message, file } of selection.advice) log.warn(message, file)
    return selection
  })
}

/** Undefined when cancelled. */
function setUp(
  context: SetUpContext,
  configuration: Configuration | undefined,
  tests: Case[]
): Promise<Toolchain | undefined> {
  const { log, signal } = context
  return log.group('Set up the toolchain', async () => {
    const toolchain = await unlessCancelled(
      setUpToolchain(context, configuration, new Map(tests.map((test) => [test, needsOf(test)]))),
      signal
    )
    logChoices(toolchain?.choices ?? [], log)
    return toolchain
  })
}

function remembering(inner: Log): { log: Log; warnings: string[] } {
  const warnings: string[] = []
  const warn = (message: string, file?: string): void => {
    warnings.push(message)
    inner.warn(message, file)
  }
  return { log: { ...inner, warn }, warnings }
}
