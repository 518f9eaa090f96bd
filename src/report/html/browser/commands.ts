import { plural } from '../../../common/text.js'
import { acceptCommand, localCommand } from '../../commands.js'
import type { PageCommands, PageGroup, PageTest } from '../data.js'
import { button } from './dom.js'
import { readJson, report, testsOf } from './report.js'
import { copy } from './widgets.js'

const source = readJson('commands') as PageCommands | null

export const acceptable = report.groups.filter(({ review }) => review.state === 'acceptable')

function exactPathOf({ path }: PageTest): string {
  return source && Object.hasOwn(source.exactPaths, path) ? (source.exactPaths[path] ?? path) : path
}

function testsInCommands(): Parameters<typeof localCommand>[0]['tests'] {
  return report.tests.map((test) => ({
    path: exactPathOf(test),
    target: test.name === test.path ? undefined : test.target
  }))
}

/** A button that copies the command to run these tests. */
export function runButton(tests: PageTest[], label = 'Copy run command'): HTMLElement | undefined {
  // A command that names no test would run every test.
  if (!source || tests.length === 0) return undefined
  return button('run', label, () => {
    const folders = [...new Set(tests.map(exactPathOf))]
    copy(localCommand({ ...source, tests: testsInCommands() }, [], folders), 'the command to run the tests')
  })
}

/** A button that copies the command to accept the groups that `chosen` returns, and no others. */
export function acceptButton(chosen: () => PageGroup[], label: string): HTMLButtonElement | undefined {
  if (!source) return undefined
  return button('accept', label, () => {
    const groups = chosen()
    const each = groups.map((group) => ({
      id: group.id,
      members: testsOf(group).map((test) => ({ path: exactPathOf(test) }))
    }))
    const { idOfAll } = source
    const joined = idOfAll &&
      groups.length === acceptable.length && { id: idOfAll, members: each.flatMap(({ members }) => members) }
    const command = acceptCommand({ ...source, tests: testsInCommands() }, joined ? [joined] : each, source.links)
    copy(command, `the command to accept ${plural(groups.length, 'group')}`)
  })
}
