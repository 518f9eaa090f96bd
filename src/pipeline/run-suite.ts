import os from 'node:os'
import { unlessCancelled } from '../common/cancellation.js'
import { headCommit } from '../common/git.js'
import type { Log } from '../common/log.js'
import { relativePosix } from '../common/paths.js'
import { plural } from '../common/text.js'
import type { ContentStore } from '../model/content-store.js'
import { hideInReport } from '../model/hide-report.js'
import { hashPaths, type Report, type ToolInfo } from '../model/report.js'
import { buildFlagsOf, type Settings } from '../model/settings.js'
import { hashTimings, type Measurement, sortedTimings, updateTimings } from '../model/timings.js'
import { needsOf } from '../run/run-attempt.js'
import { CaseRunner, type RunPlan } from '../run/run-cases.js'
import { type Case, isRunnable } from '../suite/case.js'
import { type Configuration, readConfiguration } from '../suite/configuration.js'
import type { Base } from '../suite/only-changed.js'
import { type Selection, selectTests } from '../suite/select.js'
import { ToolchainSession } from '../toolchain/session.js'
import type { DownloadCache, SetUpContext } from '../toolchain/set-up-context.js'
import type { Toolchain, Tools } from '../toolchain/toolchain.js'

export interface SuiteRun extends Omit<SetUpContext, 'cache' | 'isRepeated'> {
  /** Gets the run's log, so that its warnings reach the report. */
  openCache: (log: Log) => DownloadCache
  store: ContentStore
  /** What the change is measured from, where that is not the settings' ref. */
  base?: Base
  /** A toolchain that outlives the run, as in watch mode. Without it the run sets one up and closes it. */
  toolchains?: ToolchainSession
  progress: RunPlan['progress']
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
  const { settings, signal } = run
  const { log, warnings } = collectingWarnings(run.log)
  const commit = headCommit(settings.root)
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const selection = await log.group('Find the tests', () => find(run, configuration, log))
  const { tests, likelyToFail } = selection

  const runnable = tests.filter(isRunnable)
  const setUp = async (): Promise<Toolchain | undefined> => {
    const context = { settings, signal, log, cache: run.openCache(log), isRepeated: !!run.toolchains }
    const toolchain = await unlessCancelled(toolchains.toolchainFor(context, configuration, runnable, needsOf), signal)
    logChoices(toolchain?.choices ?? [], log)
    return toolchain
  }
  const toolchain = runnable.length > 0 ? await log.group('Set up the toolchain', setUp) : undefined

  const measurements: Measurement[] = []
  const results = await log.group('Run the tests', () => {
    const workers = settings.processes ?? configuration.processes ?? os.availableParallelism()
    if (toolchain) log.info(`using ${workers} processes to run tests`)
    const tools = toolchain?.tools ?? new Map<Case, Tools>()
    return new CaseRunner({
      ...run,
      log,
      cases: tests,
      tools,
      likelyToFail,
      workers,
      measurements,
      servers: toolchains.servers
    }).run()
  })

  const report: Report = {
    version: 1,
    commit: await commit,
    selection: selectionInReport(selection, settings),
    shard: settings.shard,
    toolchain: [...(toolchain?.choices ?? []), ...results.toolchain, ...selection.choices],
    durationMs: Math.round(performance.now() - started),
    cancelled: signal.aborted,
    problems: [...selection.problems, ...results.problems],
    warnings: [...warnings],
    tests: results.tests,
    timings: sortedTimings(updateTimings(selection.timings, measurements, settings.root))
  }
  return hideInReport(report, settings.redactor)
}

function selectionInReport(selection: Selection, settings: Settings): Report['selection'] {
  const { selected, filters, changedSince, leftOut } = selection
  const names = selected.map(({ path, target, isVariant }) => ({
    path: settings.redactor.hide(path),
    target: isVariant ? target : undefined
  }))
  return {
    workingDirectory: relativePosix(settings.root, settings.workingDirectory),
    options: buildFlagsOf(settings),
    patterns: settings.patterns,
    filters,
    changedSince,
    leftOut: leftOut.length > 0 ? leftOut : undefined,
    total: selected.length,
    pathsHash: hashPaths(names),
    timingsHash: hashTimings(selection.timings)
  }
}

function logChoices(choices: ToolInfo[], log: Log): void {
  for (const { name, value, reason } of choices) log.info(`${name}: ${value} (${reason})`)
}

async function find({ settings, base }: SuiteRun, configuration: Configuration, log: Log): Promise<Selection> {
  const selection = await selectTests(settings, configuration, base)
  log.info(`Selected ${plural(selection.tests.length, 'test')}`)
  logChoices(selection.choices, log)
  for (const warning of selection.warnings) log.warn(warning)
  for (const { message, file } of selection.advice) log.warn(message, file)
  return selection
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
