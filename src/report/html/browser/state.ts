const KEYS = ['view', 'group', 'test', 'search', 'status', 'suite', 'target', 'sort'] as const

/** What is on screen. It is kept in the URL's fragment, so that any view can be linked to and Back works. */
export type ViewState = Partial<Record<(typeof KEYS)[number], string>>

export const NO_FILTERS: ViewState = { search: undefined, status: undefined, suite: undefined, target: undefined }
export const NO_SELECTION: ViewState = { group: undefined, test: undefined }

export function currentState(): ViewState {
  const given = new URLSearchParams(location.hash.slice(1))
  return Object.fromEntries(KEYS.flatMap((key) => (given.get(key) ? [[key, given.get(key)]] : [])))
}

/** The link to what is on screen, with these parts changed. */
export function linkTo(changes: ViewState): string {
  const state = { ...currentState(), ...changes }
  const parts = KEYS.flatMap((key) => (state[key] ? [[key, state[key]]] : []))
  return `#${new URLSearchParams(parts).toString().replaceAll('%2F', '/')}`
}

/** Changes the state without adding an entry to the browser's history. */
export function replaceState(changes: ViewState): void {
  location.replace(linkTo(changes))
}

import { splitWords } from '../../../common/text.js'
import type { PageChange, PageGroup, PageTest } from '../data.js'
import { changesIn, report, testsOf } from './report.js'

export interface FilteredGroup {
  /** From 1. */
  number: number
  group: PageGroup
  tests: PageTest[]
  changes: PageChange[]
}

export interface Filtered {
  tests: PageTest[]
  groups: FilteredGroup[]
}

const texts = new Map<PageChange, string>()

function textOf(change: PageChange): string {
  const { headline, file, notes, diff, output } = change
  const text = texts.get(change) ?? [headline, file, ...notes, ...diff, output].join('\n').toLowerCase()
  texts.set(change, text)
  return text
}

/** The tests and groups that match the filters. Each word of a search must be in a test's name or in what changed. */
export function applyFilters({ search = '', status, suite, target }: ViewState): Filtered {
  const words = splitWords(search.toLowerCase())
  const passes = (test: PageTest): boolean =>
    (status ?? test.status) === test.status &&
    (suite ?? test.suite) === test.suite &&
    (target ?? test.target) === test.target
  const matches = (test: PageTest, changes: PageChange[], more = ''): boolean =>
    passes(test) &&
    words.every(
      (word) =>
        `${test.name}\n${more}`.toLowerCase().includes(word) || changes.some((change) => textOf(change).includes(word))
    )
  const groups = report.groups.map((group, index) => {
    const changes = group.changes.filter((change) => testsOf(change).some((test) => matches(test, [change])))
    const withChanges = new Set(changes.flatMap(testsOf))
    const tests = testsOf(group).filter((test) => (withChanges.has(test) ? passes(test) : matches(test, [])))
    return { number: index + 1, group, tests, changes }
  })
  return {
    tests: report.tests.filter((test) => matches(test, changesIn(test), test.note)),
    groups: groups.filter(({ tests }) => tests.length > 0)
  }
}
