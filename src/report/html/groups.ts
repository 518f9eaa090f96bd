import { posix } from 'node:path'
import { groupBy, unique } from '../../common/collections.js'
import type { DiagnosticChange } from '../../model/failure.js'
import type { TestResult } from '../../model/report.js'
import type { Change } from '../changes/change.js'
import { examplesOf } from '../changes/examples.js'
import type { Group } from '../changes/groups.js'
import type { PageChange, PageGroup, SourceLine } from './data.js'
import type { Room } from './room.js'

/** A group's examples are fewer where there are other groups to keep in view. */
const MAX_EXAMPLES = { alone: 6, amongOthers: 3 }

/** As much of the groups as fits. Each gets its heading, and then its first change, before any gets a second. */
export function listGroups(groups: Group[], listed: TestResult[], room: Room): PageGroup[] {
  const byPath = groupBy(listed.entries(), ([, test]) => test.path)
  const describe = (change: Change): PageChange => {
    const variants = (byPath.get(change.test) ?? []).filter(
      ([, { target }]) => !target || change.targets.includes(target)
    )
    return changeOf(change, variants)
  }
  const most = MAX_EXAMPLES[groups.length > 1 ? 'amongOthers' : 'alone']
  const drafts = groups
    .map((group) => {
      const examples = examplesOf(group).slice(0, most)
      const changes = unique([...examples, ...group.changes]).map(describe)
      const shown: PageGroup = {
        title: group.title,
        isFault: group.changes.some(({ file }) => file === undefined),
        tests: unique(changes.flatMap((change) => change.tests)),
        changes: [],
        examples: changes.length <= most && group.variants.length === changes.length ? changes.length : examples.length,
        changesLeftOut: changes.length
      }
      return { shown, waiting: changes.filter(({ tests }) => tests.length > 0) }
    })
    .filter(({ shown }) => shown.tests.length > 0 && room.takes(shown))
  for (const [from, to] of [[0, 1], [1]]) {
    for (const { shown, waiting } of drafts) {
      for (const change of waiting.slice(from, to)) {
        if (!room.takes(change)) continue
        shown.changes.push(change)
        shown.changesLeftOut--
      }
    }
  }
  return drafts.map(({ shown }) => shown)
}

function changeOf(change: Change, variants: [number, TestResult][]): PageChange {
  const { headline, location, notes, diff, output, finding, file } = change
  const snapshots = variants.flatMap(([, test]) => test.failures.filter((failure) => failure.kind === 'snapshot'))
  const images = snapshots.find((failure) => failure.file === file)?.images
  // An image's `location` is its test's source, because an annotation needs a line of text.
  const place = images ? { file: posix.join(change.test, file ?? '') } : { file: location.path, line: location.line }
  return {
    ...{ headline, notes, output, images, ...place },
    tests: variants.map(([index]) => index),
    diff: finding ? diff.map((line) => line.replace(/^([-+]) /, '$1')) : diff,
    source: finding && sourceOf(finding)
  }
}

/** Without the blank lines around it, and the indentation that all of its lines have. */
function sourceOf({ source, location }: DiagnosticChange): SourceLine[] {
  const { line, endLine = line, column, endColumn = column } = location
  const all = (source?.lines ?? []).map((text, index): SourceLine => {
    const number = (source?.line ?? 1) + index
    if (number < line || number > endLine) return { number, parts: [text] }
    const start = column === undefined ? indentOf(text) : column - 1
    const end = Math.max(start, endColumn ?? text.length)
    return { number, parts: [text.slice(0, start), text.slice(start, end), text.slice(end)] }
  })
  const isTelling = ({ parts }: SourceLine): boolean => parts.length > 1 || parts[0].trim() !== ''
  const shared = all.filter(isTelling).reduce((least, { parts }) => Math.min(least, indentOf(parts[0])), Infinity)
  const lines = all.slice(all.findIndex(isTelling), all.findLastIndex(isTelling) + 1)
  for (const { parts } of lines) parts[0] = parts[0].slice(shared)
  return lines
}

function indentOf(text: string): number {
  return text.length - text.trimStart().length
}
