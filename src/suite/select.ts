import { groupBy, unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { plural } from '../common/text.js'
import type { LeftOut, Shard, ToolInfo } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { type Case, isRunnable, nameOfCase, workFile } from './case.js'
import { type Base, readChangedFiles } from './change.js'
import { surveyCheckout } from './checkout/survey.js'
import type { Configuration } from './configuration.js'
import { configurationWarnings, describeFallbacks, describeRules, leftOutOf } from './describe-selection.js'
import { discover } from './discover.js'
import { withNewIlRequests } from './empty-il.js'
import { FAILED_MARKER } from './folder.js'
import { unreadFiles } from './lint.js'
import { findNamed, passesFilters } from './names.js'
import { type Narrowed, onlyChanged, touchedBy } from './only-changed.js'
import { readCases } from './read-cases.js'
import { plannerFor } from './recipes/planners.js'
import { rulesIn } from './rules.js'
import { takeShard } from './shard.js'
import { explainIdleFilters, explainUnmatched } from './suggest.js'

export interface Selection {
  /** This shard's cases. */
  tests: Case[]
  /** Every shard's cases. */
  selected: Case[]
  /** Those of this shard that failed last time, or that the change touches. */
  likelyToFail: Set<Case>
  filters: string[]
  changedSince?: string
  leftOut: LeftOut[]
  /** Which rules judge the cases, and how their projects are built. */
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
    (test) => test.passedOver === undefined && (!settings.onlyFailed || failedLastTime(test))
  )
  const narrowed: Narrowed = settings.onlyChanged
    ? await onlyChanged(wanted, discovery.cases, change, { settings, configuration })
    : { cases: wanted, leftOut: [], choices: [] }
  const selected = narrowed.cases
  const tests = await withNewIlRequests(shard ? shardOfCases(selected, shard) : selected)
  const filters = [
    ...nameFilters.map((text) => `filter ${text}`),
    ...settings.tags.map((tag) => `tag ${tag}`),
    ...settings.notTags.map((tag) => `not-tag ${tag}`),
    ...(settings.onlyFailed ? ['--failed'] : [])
  ]
  const leftOut = [...leftOutOf(found, tagged, configuration), ...narrowed.leftOut]

  const empty = [...discovery.mistakes]
  if (wanted.length === 0 && (empty.length === 0 || found.length > 0))
    empty.push(whyNoneIsSelected(found, tagged, filters, patterns))
  const straysFail = found.some((test) => test.rules.strayFiles === 'failure')
  return {
    tests,
    selected,
    likelyToFail: new Set([...tests.filter(failedLastTime), ...touchedBy(change, tests, settings.root)]),
    filters,
    changedSince: narrowed.changedSince,
    leftOut,
    choices: [...narrowed.choices, ...describeRules(selected), ...describeFallbacks(selected, settings.redactor)],
    problems: [
      ...(allowEmpty ? [] : empty.map((message) => `${message} Correct it, or set allow-empty.`)),
      ...(straysFail ? discovery.overlooked.map(({ message }) => message) : [])
    ],
    warnings: [
      ...(allowEmpty ? empty : []),
      ...discovery.gaps,
      ...configurationWarnings(tagged, configuration, settings.redactor),
      ...coverageWarnings(wanted, found, settings)
    ],
    advice: [
      ...discovery.ignored,
      ...(straysFail ? [] : discovery.overlooked),
      ...onceEach(tests.filter(isRunnable).flatMap(unreadFiles))
    ]
  }
}

/** The cases that the patterns name, and a message for each pattern or filter that names none. */
async function findCases(
  settings: Settings,
  configuration: Configuration
): Promise<{ cases: Case[]; mistakes: string[]; overlooked: FileWarning[]; ignored: FileWarning[]; gaps: string[] }> {
  const { patterns, nameFilters, workingDirectory, root } = settings
  const planner = plannerFor(configuration, settings.useDotnetBuild)
  const reading = {
    configuration,
    planner,
    redactor: settings.redactor,
    rulesFor: rulesIn(workingDirectory, configuration)
  }
  const overlooked: FileWarning[] = []
  const ignored: FileWarning[] = []
  const gaps: string[] = []
  const { tests: cases, unmatched } = await findNamed(patterns, workingDirectory, {
    find: async (some) => {
      const discovery = await discover(some, workingDirectory, root, planner.markers)
      overlooked.push(...discovery.overlooked)
      const survey = await surveyCheckout(discovery.folders, planner.markers, { ...settings, patterns: some })
      ignored.push(...survey.ignored)
      gaps.push(...survey.gaps)
      return { ...discovery, tests: survey.folders.flatMap((folder) => readCases(folder, reading)) }
    },
    nameOf: nameOfCase,
    // A folder whose targets cannot be read stays, so that its fault is seen.
    isFor: (test, target) => test.target === target || (test.invalid !== undefined && !test.isVariant)
  })
  const mistakes = [
    ...(await Promise.all(unmatched.map((pattern) => explainUnmatched(pattern, settings, planner.markers)))),
    ...(cases.length > 0 ? explainIdleFilters(nameFilters, cases, nameOfCase) : [])
  ]
  return { cases, mistakes, overlooked: onceEach(overlooked), ignored: onceEach(ignored), gaps: unique(gaps) }
}

function onceEach(advice: FileWarning[]): FileWarning[] {
  return [...groupBy(advice, ({ message }) => message).values()].map(([first]) => first)
}

function failedLastTime(test: Case): boolean {
  return isFile(workFile(test, FAILED_MARKER))
}

function hasWantedTags(test: Case, { tags, notTags }: Settings): boolean {
  // A test whose tags cannot be read stays, so that its fault is seen.
  const wanted = tags.length === 0 || (test.tags?.some((tag) => tags.includes(tag)) ?? true)
  return wanted && !test.tags?.some((tag) => notTags.includes(tag))
}

/** A folder's variants share a shard, so that capture can see whether they agree. */
function shardOfCases(cases: Case[], shard: Shard): Case[] {
  const folders = [...groupBy(cases, (test) => test.path).values()].map((variants) => ({
    variants,
    weight: variants[0].weight
  }))
  return takeShard(folders, shard).flatMap(({ variants }) => variants)
}

function whyNoneIsSelected(found: Case[], tagged: Case[], filters: string[], patterns: string[]): string {
  if (found.length === 0) return `No test is selected by ${patterns.join(', ')}.`
  const causes = [
    ...filters,
    ...unique(tagged.flatMap((test) => test.passedOver ?? [])).map((reason) => `the configuration (${reason})`)
  ]
  return `No test is selected by ${causes.join(', ')}, of ${plural(found.length, 'test')} found.`
}

/** Ways in which a green run covers less than it seems to. */
function coverageWarnings(selected: Case[], found: Case[], { tags }: Settings): string[] {
  if (selected.length === 0) return []
  const warnings = tags
    .filter((tag) => !found.some((test) => test.tags?.includes(tag)))
    .map((tag) => `No test has the tag ${tag}.`)
  if (selected.every((test) => test.skipReason !== undefined))
    warnings.push('No test ran: every selected test is skipped.')
  return warnings
}
