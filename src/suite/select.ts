import { unique } from '../common/collections.js'
import { relativePosix } from '../common/paths.js'
import { plural } from '../common/wording.js'
import type { Settings } from '../model/settings.js'
import { type Case, isRunnable } from './case.js'
import type { Configuration } from './configuration.js'
import { discover } from './discover.js'
import { FAILED_MARKER, has } from './folder.js'
import { unreadFiles } from './lint.js'
import { readTest } from './read-cases.js'
import { rulesIn } from './rules.js'
import { takeShard } from './shard.js'

export interface Selection {
  /** This shard's tests. */
  tests: Case[]
  /** Every shard's tests. */
  selected: Case[]
  filters: string[]
  problems: string[]
  warnings: string[]
}

export async function selectTests(settings: Settings, configuration: Configuration | undefined): Promise<Selection> {
  const { patterns, workingDirectory, root, shard, allowEmpty } = settings
  const discovery = await discover(patterns, workingDirectory, root)
  const rulesFor = rulesIn(workingDirectory, configuration)
  const found = discovery.folders.map((folder) => readTest(folder, configuration, settings.useDotnetBuild, rulesFor))
  const selected = found.filter((test) => passesFilters(test, settings))
  const tests = shard ? takeShard(selected, shard) : selected
  const filters = [
    ...settings.tags.map((tag) => `tag ${tag}`),
    ...settings.notTags.map((tag) => `not-tag ${tag}`),
    ...(settings.onlyFailed ? ['--failed'] : [])
  ]

  const place = root === workingDirectory ? '' : ` in ${relativePosix(root, workingDirectory)}`
  const empty = discovery.unmatched.map(
    (pattern) => `'${pattern}' matches no test${place}: a test is a folder with ghulflags or test.json.`
  )
  if (selected.length === 0 && (empty.length === 0 || found.length > 0)) {
    const causes = found.length > 0 ? filters : patterns
    empty.push(
      `No test is selected by ${causes.join(', ')}${found.length > 0 ? `, of ${plural(found.length, 'test')} found` : ''}.`
    )
  }
  return {
    tests,
    selected,
    filters,
    problems: allowEmpty ? [] : empty.map((message) => `${message} Correct it, or set allow-empty.`),
    warnings: [
      ...(allowEmpty ? empty : []),
      ...discovery.warnings,
      ...tests.filter(isRunnable).flatMap(unreadFiles),
      ...coverageWarnings(selected, found, settings)
    ]
  }
}

function passesFilters(test: Case, { tags, notTags, onlyFailed }: Settings): boolean {
  // A test whose tags cannot be read stays, so that its fault is seen.
  const wanted = tags.length === 0 || (test.tags?.some((tag) => tags.includes(tag)) ?? true)
  return wanted && !test.tags?.some((tag) => notTags.includes(tag)) && (!onlyFailed || has(test, FAILED_MARKER))
}

/** Ways in which a green run covers less than it seems to. */
function coverageWarnings(selected: Case[], found: Case[], { tags }: Settings): string[] {
  if (selected.length === 0) return []
  const warnings = tags
    .filter((tag) => !found.some((test) => test.tags?.includes(tag)))
    .map((tag) => `No test has the tag ${tag}.`)
  if (selected.every((test) => test.skipReason !== undefined))
    warnings.push('No test ran: every selected test is skipped.')
  const partly = selected.filter((test) => isRunnable(test) && test.variants.length > 1)
  const others = unique(partly.flatMap((test) => test.variants)).filter((target) => target !== 'dotnet')
  if (partly.length > 0)
    warnings.push(
      `The ${others.join(' and ')} builds of ${plural(partly.length, 'test')} are skipped: only the dotnet target is supported.`
    )
  return warnings
}
