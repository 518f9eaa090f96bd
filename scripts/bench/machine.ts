import * as fs from 'node:fs'
import * as path from 'node:path'
import { remove } from '../../src/common/files.js'
import type { ChosenCompiler } from '../../__tests__/support/choose-compiler.js'
import type { Running } from '../../__tests__/support/launch.js'
import type { Cache } from '../../__tests__/support/loopback/cache.js'
import { startAction, type ActionOptions, type ActionRun } from '../../__tests__/support/run-action.js'
import { scratch, writeFiles, type Files } from '../../__tests__/support/scratch.js'
import { buildStandIn, nugetConfig } from '../../__tests__/support/stand-in.js'
import { toolFeed } from '../../__tests__/toolchain/real-packages.js'
import { SUITE } from './suite.js'
import { timed, type Run } from './timing.js'

interface TimedRun extends Run {
  setUp: { seconds: number }
  /** The whole run, if nothing failed. */
  firstFailure: { seconds: number }
  action: ActionRun
}

/** The time until the log shows this text, or else until the run ends. Searching the whole log would slow a long run. */
function timeUntil({ child }: Running<ActionRun>, text: string): Promise<{ seconds: number }> {
  return timed(
    () =>
      new Promise<object>((resolve) => {
        child.stdout.on('data', (chunk: string) => chunk.includes(text) && resolve({}))
        child.on('close', () => resolve({}))
      })
  )
}

/** Times the bundled action from its start to its exit. It must warn about the test `warnedOf`, and about no other. */
export function timeAction(workspace: string, options: ActionOptions, warnedOf?: string): Promise<TimedRun> {
  return timed(async () => {
    const running = startAction(workspace, options)
    const failure = timeUntil(running, 'fail: ')
    const setUp = await timeUntil(running, 'Run the tests')
    const action = await running.finished
    const { tests } = action.report
    const warnings = action.annotations.filter(({ level }) => level === 'warning').map(({ message }) => message)
    const isAsPlanned = warnedOf ? warnings.length === 1 && warnings[0].includes(warnedOf) : warnings.length === 0
    if (!isAsPlanned) throw new Error(`The run gave ${warnings.length} warnings:\n${warnings.join('\n')}`)
    const failed = tests.filter(({ status }) => status !== 'passed').map((test) => path.basename(test.path))
    return { failed, total: tests.length, setUp, firstFailure: await failure, action }
  })
}

/** A runner with .NET, a checkout that pins the compiler, and a package folder and tool cache of its own. */
export class Machine {
  readonly workspace = scratch()
  private readonly downloads = scratch()
  readonly env: Record<string, string>

  private constructor(readonly compiler: ChosenCompiler) {
    this.env = {
      ...compiler.pinIn(this.workspace),
      NUGET_PACKAGES: path.join(this.downloads, 'packages'),
      NUGET_HTTP_CACHE_PATH: path.join(this.downloads, 'http'),
      RUNNER_TOOL_CACHE: path.join(this.downloads, 'tools')
    }
  }

  static async with(compiler: ChosenCompiler): Promise<Machine> {
    console.log(`\n${compiler.description}`)
    const machine = new Machine(compiler)
    if (!compiler.isReal)
      writeFiles(
        machine.workspace,
        nugetConfig(buildStandIn().feed, buildStandIn().runtimeFeed, await toolFeed('crossgen2'))
      )
    return machine
  }

  /** Leaves it as a hosted runner starts a job. */
  forgetDownloads(): void {
    remove(this.downloads)
    fs.mkdirSync(this.downloads)
  }

  checkOut(suite: Files): void {
    for (const name of [SUITE, 'ghul-test.json']) remove(path.join(this.workspace, name))
    writeFiles(this.workspace, suite)
  }

  run(suite: Files, inputs: ActionOptions['inputs'] = {}, cache?: Cache): Promise<TimedRun> {
    this.checkOut(suite)
    // The baseline uploads nothing either.
    return timeAction(this.workspace, { inputs: { upload: false, ...inputs }, env: { ...this.env, ...cache?.env } })
  }
}
