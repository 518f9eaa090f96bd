import * as fs from 'node:fs'
import * as path from 'node:path'
import { parse } from 'yaml'
import { PROJECT } from './cached-build.js'
import { eventContext, REPOSITORY, type WorkflowEvent } from './events.js'
import { launch, withReport, type Ended, type Reported, type Running, type Variables } from './launch.js'
import { DEAD_END } from './loopback/dead-end.js'
import { parseCommandFile, parseCommands, shownAnnotations, type Command, type LogAnnotation } from './runner-log.js'
import { scratch } from './scratch.js'

export { statuses } from './launch.js'

export const TOKEN = 'ghs_loopback0token'

export interface ActionOptions {
  /** Laid over action.yml's defaults. `token` is empty, and `dotnet-feed` and `releases-url` lead nowhere, unless given. */
  inputs?: Record<string, string | number | boolean>
  /** Laid over the runner's variables: a loopback cache's `env`, say, or a RUNNER_TOOL_CACHE to share between runs. */
  env?: Variables
  /** A push to `main` by default. */
  event?: WorkflowEvent
  /** A loopback GitHub. With one, `token` defaults to TOKEN. */
  github?: { url: string }
}

export interface ActionRun extends Ended, Reported {
  /** Every command the runner would obey, including annotations past its cap. */
  commands: Command[]
  annotations: LogAnnotation[]
  outputs: Record<string, string>
  summary: string
  /** The text of each command file, by its variable. */
  commandFiles: Record<(typeof COMMAND_FILES)[number], string>
}

export const noticesOf = ({ commands }: ActionRun) =>
  commands.filter(({ name }) => name === 'notice').map(({ message }) => message)

const COMMAND_FILES = ['GITHUB_OUTPUT', 'GITHUB_STEP_SUMMARY', 'GITHUB_ENV', 'GITHUB_PATH', 'GITHUB_STATE'] as const

/** Runs the bundled action in a workspace, as a runner would. */
export function runAction(workspace: string, options: ActionOptions = {}): Promise<ActionRun> {
  return startAction(workspace, options).finished
}

/** As runAction, for a test that acts while the action runs. */
export function startAction(workspace: string, options: ActionOptions = {}): Running<ActionRun> {
  const { payload, variables } = eventContext(options.event ?? { name: 'push' }, workspace)
  const step = scratch({
    'event.json': JSON.stringify(payload),
    ...Object.fromEntries(COMMAND_FILES.map((name) => [name, '']))
  })
  const running = launch('action', [], workspace, {
    ...runnerVariables(workspace, options.github?.url ?? DEAD_END),
    ...variables,
    GITHUB_EVENT_PATH: path.join(step, 'event.json'),
    ...Object.fromEntries(COMMAND_FILES.map((name) => [name, path.join(step, name)])),
    ...inputVariables(options),
    ...options.env
  })
  running.child.stdin.end()
  return { ...running, finished: running.finished.then((ended) => collect(ended, step)) }
}

function runnerVariables(workspace: string, server: string): Variables {
  return {
    CI: 'true',
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: workspace,
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_REPOSITORY_OWNER: path.posix.dirname(REPOSITORY),
    GITHUB_WORKFLOW: 'CI',
    GITHUB_JOB: 'test',
    GITHUB_ACTION: 'ghul-tests',
    GITHUB_RUN_ID: '1001',
    GITHUB_RUN_NUMBER: '1',
    GITHUB_RUN_ATTEMPT: '1',
    GITHUB_SERVER_URL: server,
    GITHUB_API_URL: server,
    GITHUB_GRAPHQL_URL: `${server}/graphql`,
    RUNNER_OS: { win32: 'Windows', darwin: 'macOS' }[process.platform as string] ?? 'Linux',
    RUNNER_ARCH: process.arch.toUpperCase(),
    RUNNER_TEMP: scratch(),
    RUNNER_TOOL_CACHE: scratch()
  }
}

const declared: Record<string, { default?: unknown }> = parse(
  fs.readFileSync(path.join(PROJECT, 'action.yml'), 'utf8')
).inputs

function inputVariables({ inputs, github }: ActionOptions): Variables {
  // The runner evaluates the defaults that are expressions. Outside a matrix, toJSON(matrix) is null.
  const evaluated = { token: github ? TOKEN : '', matrix: 'null' }
  const given: ActionOptions['inputs'] = { ...evaluated, 'dotnet-feed': DEAD_END, 'releases-url': DEAD_END, ...inputs }
  const unknown = Object.keys(given).filter((name) => !(name in declared))
  if (unknown.length > 0) throw new Error(`action.yml declares no input named ${unknown.join(' or ')}`)
  return Object.fromEntries(
    Object.entries(declared).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      String(given[name] ?? input.default ?? '')
    ])
  )
}

function collect(ended: Ended, step: string): ActionRun {
  const commandFiles = Object.fromEntries(
    COMMAND_FILES.map((name) => [name, fs.readFileSync(path.join(step, name), 'utf8')])
  ) as ActionRun['commandFiles']
  // The runner promises no order between the streams, so stop-commands on one cannot protect the other.
  const commands = [ended.stdout, ended.stderr].flatMap(parseCommands)
  const outputs = parseCommandFile(commandFiles.GITHUB_OUTPUT)
  const summary = commandFiles.GITHUB_STEP_SUMMARY
  return withReport(
    { ...ended, commands, annotations: shownAnnotations(commands), outputs, summary, commandFiles },
    outputs.report ? path.dirname(outputs.report) : ''
  )
}
