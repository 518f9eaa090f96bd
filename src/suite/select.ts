import { groupBy, unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { plural } from '../common/text.js'
import type { LeftOut, Shard, ToolInfo } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { readTimings, type Timings } from '../model/timings.js'
import { buildModeFor } from './build-modes.js'
import { type Case, isRunnable, nameOfCase, workFile } from './case.js'
import { type CheckoutComparison, compareWithGit } from './checkout.js'
import type { Configuration } from './configuration.js'
import {
  configurationWarnings,
  describeFallbacks,
  describeRules,
  describeUnusedProjects,
  leftOutOf
} from './describe-selection.js'
import { discover } from './discover.js'
import { FAILED_MARKER } from './folder.js'
import { withKnownFailures } from './known-failures.js'
import { uniqueWarnings, unreadFiles } from './lint.js'
import { findNamed, passesFilters } from './names.js'
import { type Base, onlyChanged, readChangedFiles, touchedBy } from './only-changed.js'
import { readCases, withNewIlRequests } from './read-cases.js'
import { rulesIn } from './rules.js'
import { explainUnmatched, explainUnmatchedFilters } from './suggest.js'
import { expandLists } from './test-lists.js'
import { describeTimings, weighByTimings } from './weights.js'

export interface Selection {
  /** This shard's cases. */
  tests: Case[]
  /** Every shard's cases. */
  selected: Case[]
  /** Those of this shard that failed last time, or that the change touches. */
  likelyToFail: Set<Case>
  /** As the run read them. */
  timings: Timings
  filters: string[]
  changedSince?: string
  leftOut: LeftOut[]
  /** Which rules apply to the cases, and how their projects are built. */
  choices: ToolInfo[]
  problems: string[]
  warnings: string[]
  advice: FileWarning[]
}

export async function selectTests(
  settings: Settings,
  configuration: Configuration,
  base: Base = { name: settings.baseRef ?? 'HEAD', countsUntracked: true }
): Promise<Selection> {
  const { patterns, nameFilters, shard, allowEmpty } = settings
  const [discovery, change] = await Promise.all([
    findCases(settings, configuration),
    readChangedFiles(settings.root, base)
  ])
  const found = discovery.cases.filter((test) => passesFilters(nameOfCase(test), nameFilters))
  const tagged = found.filter((test) => hasWantedTags(test, settings))
  const wanted = tagged.filter(
    (test) => test.leftOutReason === undefined && (!settings.onlyFailed || failedLastTime(test))
  )
  const changed = settings.onlyChanged
    ? await onlyChanged(wanted, discovery.cases, change, settings, configuration)
    : undefined
  const timings = readTimings(settings.timingsFile)
  const selected = weighByTimings(changed?.cases ?? wanted, timings)
  const tests = await withNewIlRequests(shard ? shardOfCases(selected, shard) : selected)
  const filters = [
    ...nameFilters.map((text) => `filter ${text}`),
    ...settings.tags.map((tag) => `tag ${tag}`),
    ...settings.notTags.map((tag) => `not-tag ${tag}`),
    ...(settings.onlyFailed ? ['--failed'] : [])
  ]

  const empty = [...discovery.unmatched]
  if (wanted.length === 0 && (empty.length === 0 || found.length > 0))
    empty.push(whyNoneIsSelected(found, tagged, filters, patterns))
  const unrunFails = found.some((test) => test.rules.unusedFiles === 'failure')
  return {
    tests,
    selected,
    timings,
    likelyToFail: new Set([...tests.filter(failedLastTime), ...touchedBy(change, tests, settings.root)]),
    filters,
    changedSince: changed?.since,
    leftOut: [...leftOutOf(found, tagged, configuration), ...(changed?.leftOut ?? [])].filter(({ count }) => count > 0),
    choices: [
      changed?.choice ?? [],
      describeRules(selected),
      describeFallbacks(selected, settings.redactor),
      describeUnusedProjects(selected),
      describeTimings(selected, timings, settings)
    ].flat(),
    problems: [
      ...(allowEmpty ? [] : empty.map((message) => `${message} Correct it, or set allow-empty.`)),
      ...(unrunFails ? unique(discovery.unrun.map(({ message }) => message)) : [])
    ],
    warnings: [
      ...(allowEmpty ? empty : []),
      ...unique([...discovery.missing, ...discovery.unusedExclusions]),
      ...configurationWarnings(tagged, configuration, settings.redactor),
      ...coverageWarnings(wanted, found, settings)
    ],
    advice: uniqueWarnings([
      ...discovery.ignored,
      ...discovery.unusedEntries,
      ...(unrunFails ? [] : discovery.unrun),
      ...tests.filter(isRunnable).flatMap(unreadFiles)
    ])
  }
}

interface FoundCases extends CheckoutComparison {
  cases: Case[]
  /** A message for each pattern or filter that matches no test. */
  unmatched: string[]
  unrun: FileWarning[]
  unusedExclusions: string[]
  unusedEntries: FileWarning[]
}

/** Each explanation searches the suite for a likely name, and a list may have hundreds of bad lines. */
const MAX_EXPLAINED = 10

async function findCases(settings: Settings, configuration: Configuration): Promise<FoundCases> {
  const { nameFilters, workingDirectory, root, redactor } = settings
  const { patterns, places, empty, unused } = expandLists(settings.patterns, workingDirectory)
  const mode = buildModeFor(configuration, settings.useDotnetBuild)
  const context = { configuration, mode, redactor, rulesFor: rulesIn(workingDirectory, configuration) }
  const unrun: FileWarning[] = []
  const { tests, unmatched, searched } = await findNamed(patterns, workingDirectory, {
    find: async (some) => {
      const discovery = await discover(some, workingDirectory, root, mode.markers)
      unrun.push(...discovery.unrun)
      return {
        unmatched: discovery.unmatched,
        tests: discovery.folders.flatMap((folder) => readCases(folder, context))
      }
    },
    nameOf: nameOfCase,
    // A folder whose targets cannot be read is kept, so that its error is reported.
    isFor: (test, target) => test.target === target || (test.invalid !== undefined && !test.isVariant)
  })
  const comparison = await compareWithGit(tests, mode.markers, { ...settings, patterns: searched })
  const { cases, warnings } = withKnownFailures(tests, settings)
  const explain = async (pattern: string, index: number): Promise<string> =>
    (places.has(pattern) ? `${places.get(pattern)}: ` : '') +
    (index < MAX_EXPLAINED ? await explainUnmatched(pattern, settings, mode.markers) : `'${pattern}' matches no test.`)
  const messages = [...empty, ...(await Promise.all(unmatched.map(explain)))]
  if (cases.length > 0) messages.push(...explainUnmatchedFilters(nameFilters, cases, nameOfCase))
  return { cases, unmatched: messages, unrun, unusedExclusions: unused, unusedEntries: warnings, ...comparison }
}

function failedLastTime(test: Case): boolean {
  return isFile(workFile(test, FAILED_MARKER))
}

function hasWantedTags(test: Case, { tags, notTags }: Settings): boolean {
  // A test whose tags cannot be read is kept, so that its error is reported.
  const wanted = tags.length === 0 || (test.tags?.some((tag) => tags.includes(tag)) ?? true)
  return wanted && !test.tags?.some((tag) => notTags.includes(tag))
}

/** A folder's variants share a shard, so that capture can see whether they agree. */
function shardOfCases(cases: Case[], shard: Shard): Case[] {
  const firstVariants = [...groupBy(cases, (test) => test.path).values()].map(([first]) => first)
  const taken = new Set(takeShard(firstVariants, shard).map((test) => test.path))
  return cases.filter((test) => taken.has(test.path))
}

function whyNoneIsSelected(found: Case[], tagged: Case[], filters: string[], patterns: string[]): string {
  if (found.length === 0) return `No test is selected by ${patterns.join(', ')}.`
  const reasons = unique(tagged.flatMap((test) => test.leftOutReason ?? []))
  const causes = [...filters, ...reasons.map((reason) => `the configuration (${reason})`)]
  return `No test is selected by ${causes.join(', ')}, of ${plural(found.length, 'test')} found.`
}

/** Warnings for a tag that no test has, and for a run in which every test is skipped. */
function coverageWarnings(selected: Case[], found: Case[], { tags }: Settings): string[] {
  if (selected.length === 0) return []
  const unused = tags.filter((tag) => !found.some((test) => test.tags?.includes(tag)))
  const warnings = unused.map((tag) => `No test has the tag ${tag}.`)
  if (selected.every((test) => test.skipReason !== undefined))
    warnings.push('No test ran: every selected test is skipped.')
  return warnings
}

/** Gives each test, heaviest first, to the lightest shard. With equal weights that is round-robin. */
export function takeShard<T extends { weight: number }>(tests: T[], { index, count }: Shard): T[] {
  const loads = new Array<number>(count).fill(0)
  const taken = new Set<T>()
  for (const test of tests.toSorted((a, b) => b.weight - a.weight)) {
    const least = Math.min(...loads)
    const lightest = loads.indexOf(least)
    loads[lightest] = least + test.weight
    if (lightest === index - 1) taken.add(test)
  }
  return tests.filter((test) => taken.has(test))
}
