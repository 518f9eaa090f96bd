import { truncate } from '../../common/text.js'
import type { Report, TestResult } from '../../model/report.js'
import { nameOf, targetOf } from '../../model/target.js'
import { localCommand } from '../commands.js'
import { headlinesOf } from '../describe.js'
import type { CaptureStatus } from '../markdown/acceptance.js'
import type { PageData, PageTest, Status } from './data.js'
import type { Room } from './room.js'

const ORDER: Status[] = ['failed', 'flaky', 'skipped', 'passed']

export interface Listed {
  result: TestResult
  shown: PageTest
}

/** The page adds the tests to these itself, so that no length makes a command cover more than was asked for. */
export function commandsOf(report: Report): PageData['commands'] {
  const run = localCommand(report, [], [])
  const namesTests = localCommand(report, [], ['test']) !== run
  return namesTests ? { run, accept: localCommand(report, ['capture'], []) } : undefined
}

/** As many tests as fit, the failed ones first. */
export function listTests(report: Report, acceptance: CaptureStatus, room: Room): Listed[] {
  const accepted = new Set(acceptance.written || acceptance.commit !== undefined ? [] : acceptance.accepted)
  const refusals = new Map(acceptance.refusals.map(({ test, reason }) => [test, reason]))
  const run = localCommand(report, [], [])
  const describe = (result: TestResult): PageTest => {
    const { path, suite, status, durationMs, skipReason } = result
    const name = nameOf(result)
    const command = localCommand(report, [], [path])
    const argument = command.startsWith(run) ? command.slice(run.length + 1) : ''
    const hasFailed = result.failures.length > 0
    return {
      ...{ path, name, suite, status, durationMs, target: targetOf(result) },
      note: truncate(skipReason ?? headlinesOf(result), 500) || undefined,
      argument: argument === path ? undefined : argument,
      canAccept: (hasFailed && accepted.has(path)) || undefined,
      refusal: hasFailed ? (refusals.get(name) ?? refusals.get(path)) : undefined
    }
  }
  return ORDER.flatMap((status) => report.tests.filter((test) => test.status === status))
    .map((result) => ({ result, shown: describe(result) }))
    .filter(({ shown }) => room.takes(shown))
}
