import { splitWords } from '../../../common/text.js'
import type { PageChange, PageGroup, PageTest } from '../data.js'
import type { Address } from './address.js'
import { changesOf, report, testsOf } from './report.js'

export interface ShownGroup {
  /** From 1. */
  number: number
  group: PageGroup
  tests: PageTest[]
  changes: PageChange[]
}

export interface Shown {
  tests: PageTest[]
  groups: ShownGroup[]
}

const texts = new Map<PageChange, string>()

function textOf(change: PageChange): string {
  const { headline, file, notes, diff, output } = change
  const text = texts.get(change) ?? [headline, file, ...notes, ...diff, output].join('\n').toLowerCase()
  texts.set(change, text)
  return text
}

/** What the filters let through. Each word of a search must be in a test's name or in what changed. */
export function filtered({ search = '', status, suite, target }: Address): Shown {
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
    tests: report.tests.filter((test) => matches(test, changesOf(test), test.note)),
    groups: groups.filter(({ tests }) => tests.length > 0)
  }
}
