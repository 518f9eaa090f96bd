import { splitWords } from '../../../common/text.js'
import type { PageChange, PageGroup, PageTest } from '../data.js'
import { changesIn, report, testsOf } from './report.js'

export const FILTERS = ['status', 'suite', 'target'] as const
const KEYS = ['view', 'group', 'test', 'search', ...FILTERS, 'sort', 'layout'] as const

/** What is on screen. It is kept in the URL's fragment, so that any view can be linked to and Back works. */
export type ViewState = Partial<Record<(typeof KEYS)[number], string>>

export const NO_FILTERS: ViewState = { search: undefined, status: undefined, suite: undefined, target: undefined }
export const NO_SELECTION: ViewState = { group: undefined, test: undefined }

export function currentState(): ViewState {
  return stateOf(location.hash)
}

function stateOf(fragment: string): ViewState {
  const given = new URLSearchParams(fragment.slice(1))
  return Object.fromEntries(KEYS.flatMap((key) => (given.get(key) ? [[key, given.get(key)]] : [])))
}

/** The link to what is on screen, with these parts changed. */
export function linkTo(changes: ViewState): string {
  return fragmentOf({ ...currentState(), ...changes })
}

function fragmentOf(state: ViewState): string {
  const parts = KEYS.flatMap((key) => (state[key] ? [[key, state[key]]] : []))
  // A browser scrolls to the top for an empty fragment.
  return `#${new URLSearchParams(parts).toString().replaceAll('%2F', '/') || 'all'}`
}

/** Gives every link within the page the current layout, which may have changed since the link was made. */
export function updateLinks(): void {
  const { layout } = currentState()
  for (const link of document.querySelectorAll<HTMLAnchorElement>('a[href^="#"]')) {
    const target = stateOf(link.hash)
    if (target.layout !== layout) link.href = fragmentOf({ ...target, layout })
  }
}

export interface FilteredGroup {
  group: PageGroup
  tests: PageTest[]
  changes: PageChange[]
}

export interface Filtered {
  tests: PageTest[]
  groups: FilteredGroup[]
}

function textOf({ headline, file, notes, diff, output }: PageChange): string {
  return [headline, file, ...notes, ...diff, output].join('\n')
}

/** The tests and groups that match the filters. Each word of a search must be in a test's name, its changes or their id. */
export function applyFilters(state: ViewState): Filtered {
  const words = splitWords(state.search?.toLowerCase() ?? '')
  if (words.length === 0 && !FILTERS.some((key) => state[key])) {
    const groups = report.groups.map((group) => ({ group, tests: testsOf(group), changes: group.changes }))
    return { tests: report.tests, groups }
  }
  const passes = (test: PageTest): boolean => FILTERS.every((key) => !state[key] || state[key] === test[key])
  const matches = (test: PageTest, changes: PageChange[], note = ''): boolean => {
    if (!passes(test)) return false
    const text = words.length > 0 ? [test.name, note, ...changes.map(textOf)].join('\n').toLowerCase() : ''
    return words.every((word) => text.includes(word))
  }
  const groups = report.groups.map((group) => {
    const changes = group.changes.filter((change) => testsOf(change).some((test) => matches(test, [change], group.id)))
    const withChanges = new Set(changes.flatMap(testsOf))
    const tests = testsOf(group).filter((test) => (withChanges.has(test) ? passes(test) : matches(test, [], group.id)))
    return { group, tests, changes }
  })
  return {
    tests: report.tests.filter((test) => matches(test, changesIn(test), test.note)),
    groups: groups.filter(({ tests }) => tests.length > 0)
  }
}
