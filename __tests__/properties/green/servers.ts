// Only the faults that docs/servers.md says a sample finds are made: a wrong pass is among a server's last, or the
// same state also fails a test.
import type { TestContext } from 'vitest'
import { runCli, statuses } from '../../support/run-cli.js'
import { scratch } from '../../support/scratch.js'
import { asVariables } from '../../support/script-tools.js'
import { scriptedTests } from '../../support/scripted.js'
import type { Choices } from '../choices.js'
import { coldRun, shellTools } from './tools.js'

/** Each test expects the output `1`, and no warning. */
const SOURCES = { passes: 'number', warns: 'warn\nnumber', fails: 'echo 2' }

interface Round {
  tests: (keyof typeof SOURCES)[]
  /** What a server does wrong. */
  fault: string
  args?: string[]
}

const times = <const T>(count: number, item: T) => Array<T>(count).fill(item)
const passing = (choices: Choices, least = 1) => times(choices.integer(least, 4), 'passes')
const ONE_WORKER = ['--processes', '1']

/** These fail a test on a server that passes cold, so they show whatever the order of the tests. */
const FALSE_FAILURES: Record<string, (choices: Choices) => string> = {
  'no fault': () => ':',
  'one test gets a warning on any server': (choices) => `[ $test != t${choices.integer(0, 3)} ] || invents=true`,
  'old servers add a warning': (choices) => `[ $age -lt ${choices.integer(2, 3)} ] || invents=true`,
  'servers count across builds': () => 'number=$age',
  'servers die': (choices) => `[ $age -lt ${choices.integer(1, 3)} ] || exit 134`
}

/** These pass a test on a server that fails cold. One worker takes the tests in their order. */
const FALSE_PASSES: Record<string, (choices: Choices) => Round> = {
  'every server hides warnings': (choices) => ({
    tests: [...passing(choices), ...times(choices.integer(1, 3), 'warns')],
    fault: 'hides=true'
  }),
  'old servers hide warnings': (choices) => ({
    tests: [...passing(choices), 'warns', ...passing(choices, 0), 'warns'],
    fault: '[ $age -lt 2 ] || hides=true'
  }),
  'state hides a warning, and later adds one': (choices) => {
    const first = [...passing(choices), 'warns' as const, ...passing(choices)]
    const fault = `[ $age -lt 2 ] || hides=true; [ $age -le ${first.length} ] || invents=true`
    return { tests: [...first, ...passing(choices)], fault }
  },
  'a warning is hidden just before max-failures stops the run': (choices) => ({
    tests: [...passing(choices), 'warns', 'fails', ...passing(choices, 0)],
    fault: choices.one(['hides=true', '[ $age -lt 2 ] || hides=true']),
    args: ['--max-failures', '1']
  })
}

export async function playServers(choices: Choices, context: TestContext): Promise<void> {
  for (const [name, faultOf] of choices.shuffled(Object.entries(FALSE_FAILURES))) {
    const tests = choices.shuffled([...passing(choices, 4), choices.one(['passes', 'passes', 'warns', 'fails'])])
    const args = ['--processes', `${choices.integer(1, 2)}`]
    await playRound(name, { tests, fault: faultOf(choices), args } as Round, choices, context)
  }
  for (const [name, roundOf] of choices.shuffled(Object.entries(FALSE_PASSES))) {
    const round = roundOf(choices)
    await playRound(name, { ...round, args: [...ONE_WORKER, ...(round.args ?? [])] }, choices, context)
  }
}

async function playRound(name: string, { tests, fault, args = [] }: Round, choices: Choices, { expect }: TestContext) {
  choices.note(`${name} (${fault}): ${tests.join(' ')} ${args.join(' ')}`)
  // Sources of one size start in the order of their names.
  const files = tests.map((kind, index) => [
    `t${index.toString(36)}`,
    { source: SOURCES[kind].padEnd(20, '\n'), 'run.expected': '1\n' }
  ])
  const folder = scratch(scriptedTests(Object.fromEntries(files)))
  const tools = shellTools(`if $served; then ${fault}; fi`)
  const cold = await coldRun(folder, tools)
  expect(cold.isGreen, cold.log).toBe(tests.every((kind) => kind === 'passes'))

  const run = await runCli(folder, args, { env: asVariables(tools) })
  expect(run.exitCode === 0, run.log).toBe(cold.isGreen)
  const ran = Object.entries(statuses(run)).filter(([, status]) => status !== 'skipped')
  expect(cold.statuses, run.log).toMatchObject(Object.fromEntries(ran))
  if (!args.includes('--max-failures')) expect(ran).toHaveLength(tests.length)
  expect(run.report.warnings.length > 0, `a fault is reported, and nothing else is:\n${run.log}`).toBe(fault !== ':')
}
