import os from 'node:os'
import { anySignal, unlessCancelled } from '../common/cancellation.js'
import { headCommit } from '../common/git.js'
import type { Log } from '../common/log.js'
import { relativePosix } from '../common/paths.js'
import { plural } from '../common/text.js'
import type { ContentStore } from '../model/content-store.js'
import { hideInReport, hideInValue } from '../model/hide-report.js'
import { hashPaths, type Report, type TestResult, type ToolInfo } from '../model/report.js'
import { buildFlagsOf } from '../model/settings.js'
import { ResultCollector } from '../run/results.js'
import { needsOf } from '../run/run-attempt.js'
import { resultWithoutRunning, type RunContext } from '../run/run-case.js'
import { runCases } from '../run/run-cases.js'
import { type Case, isRunnable } from '../suite/case.js'
import { type Configuration, readConfiguration } from '../suite/configuration.js'
import type { Base } from '../suite/only-changed.js'
import { type Selection, selectTests } from '../suite/select.js'
import { ToolchainSession } from '../toolchain/session.js'
import type { DownloadCache, SetUpContext } from '../toolchain/set-up-context.js'
import type { Toolchain } from '../toolchain/toolchain.js'

export interface SuiteRun extends Omit<SetUpContext, 'cache' | 'isRepeated'> {
  /** Gets the run's log, so that its warnings reach the report. */
  openCache: (log: Log) => DownloadCache
  store: ContentStore
  /** What the change is measured from, where that is not the settings' ref. */
  base?: Base
  /** A toolchain that outlives the run, as in watch mode. Without it the run sets one up and closes it. */
  toolchains?: ToolchainSession
  /** Told of each result, with how many have come and how many will. */
  progress: (result: TestResult, done: number, total: number) => void
}

/** From settings to a report: find the tests, set up what they need, and run them. */
export async function runSuite(run: SuiteRun): Promise<Report> {
  const toolchains = run.toolchains ?? new ToolchainSession()
  try {
    return await runIn(toolchains, run)
  } finally {
    if (!run.toolchains) await toolchains.close()
  }
}

async function runIn(toolchains: ToolchainSession, run: SuiteRun): Promise<Report> {
  const started = performance.now()
  const { settings, signal, store } = run
  const { log, warnings } = collectingWarnings(run.log)
  const commit = headCommit(settings.root)
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const selection = await find(run, configuration, log)
  const { tests, selected, likelyToFail, filters, changedSince, leftOut } = selection

  const runnable = tests.filter(isRunnable)
  const context = (): SetUpContext => ({
    settings,
    signal,
    log,
    cache: run.openCache(log),
    isRepeated: !!run.toolchains
  })
  const toolchain = runnable.length > 0 ? await setUp(toolchains, context(), configuration, runnable) : undefined

  const progress: SuiteRun['progress'] = (result, done, total) =>
    run.progress(hideInValue(result, settings.redactor), done, total)
  const results = new ResultCollector(tests, progress, settings.maxFailures)
  const served = await log.group('Run the tests', async () => {
    const workers = settings.processes ?? configuration.processes ?? os.availableParallelism()
    const running: RunContext = { settings, store, log, signal: anySignal(signal, results.enoughHaveFailed) }
    if (toolchain) log.info(`using ${workers} processes to run tests`)
    for (const test of tests)
      if (!isRunnable(test)) results.add({ test, updates: [], result: resultWithoutRunning(test, running) })
    if (!toolchain) return []
    return runCases({ tools: toolchain.tools, likelyToFail, workers, servers: toolchains.servers }, running, results)
  })

  return hideInReport(
    {
      version: 1,
      commit: await commit,
      selection: {
        workingDirectory: relativePosix(settings.root, settings.workingDirectory),
        options: buildFlagsOf(settings),
        patterns: settings.patterns,
        filters,
        changedSince,
        leftOut: leftOut.length > 0 ? leftOut : undefined,
        total: selected.length,
        pathsHash: hashPaths(
          selected.map(({ path, target, isVariant }) => ({
            path: settings.redactor.hide(path),
            target: isVariant ? target : undefined
          }))
        )
      },
      shard: settings.shard,
      toolchain: [...(toolchain?.choices ?? []), ...served, ...selection.choices],
      durationMs: Math.round(performance.now() - started),
      cancelled: signal.aborted,
      problems: [...selection.problems, ...results.problems()],
      warnings: [...warnings],
      tests: results.all(settings.root)
    },
    settings.redactor
  )
}

function logChoices(choices: ToolInfo[], log: Log): void {
  for (const { name, value, reason } of choices) log.info(`${name}: ${value} (${reason})`)
}

function find({ settings, base }: SuiteRun, configuration: Configuration, log: Log): Promise<Selection> {
  return log.group('Find the tests', async () => {
    const selection = await selectTests(settings, configuration, base)
    log.info(`Selected ${plural(selection.tests.length, 'test')}`)
    logChoices(selection.choices, log)
    for (const warning of selection.warnings) log.warn(warning)
    for (const { message, file } of selection.advice) log.warn(message, file)
    return selection
  })
}

/** Undefined when cancelled. */
function setUp(
  toolchains: ToolchainSession,
  context: SetUpContext,
  configuration: Configuration,
  tests: Case[]
): Promise<Toolchain | undefined> {
  const { log, signal } = context
  return log.group('Set up the toolchain', async () => {
    const toolchain = await unlessCancelled(toolchains.toolchainFor(context, configuration, tests, needsOf), signal)
    logChoices(toolchain?.choices ?? [], log)
    return toolchain
  })
}

function collectingWarnings(inner: Log): { log: Log; warnings: Set<string> } {
  const warnings = new Set<string>()
  const warn = (message: string, file?: string): void => {
    // A served pass that is run again repeats its warnings.
    if (warnings.has(message)) return
    warnings.add(message)
    inner.warn(message, file)
  }
  return { log: { ...inner, warn }, warnings }
}
