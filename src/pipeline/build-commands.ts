import fs from 'node:fs'
import path from 'node:path'
import { Attempt, cultureOf } from '../attempt/attempt.js'
import { builderOf } from '../build/builders.js'
import { messageOf, SetupError } from '../common/errors.js'
import { headCommit } from '../common/git.js'
import { relativePosix } from '../common/paths.js'
import { plural } from '../common/text.js'
import { hideInReport } from '../model/hide-report.js'
import { hashPaths, type Report } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { testResult } from '../run/run-case.js'
import { type Case, isRunnable, nameOfCase } from '../suite/case.js'
import { type Configuration, readConfiguration } from '../suite/configuration.js'
import type { Base } from '../suite/only-changed.js'
import { selectTests } from '../suite/select.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import { setUpToolchain } from '../toolchain/set-up.js'
import type { SetUpContext } from '../toolchain/set-up-context.js'
import type { Tools } from '../toolchain/toolchain.js'
import { emptyReport } from './fatal-report.js'

const NOT_BUILT = 'only the command that builds it was written'

/** Writes the command that builds each selected test to `file`. In the report no test has passed, since none is built. */
export async function writeBuildCommands(context: SetUpContext, file: string, base?: Base): Promise<Report> {
  const { settings, log, signal } = context
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const { tests, problems, warnings } = await selectTests(settings, configuration, base)
  const runnable = tests.filter(isRunnable)
  const commands = await buildCommandsOf(context, configuration, runnable)
  try {
    fs.writeFileSync(path.resolve(settings.workingDirectory, file), commands)
  } catch (error) {
    throw new SetupError(`--commands, or the commands input, names a file that cannot be written: ${messageOf(error)}`)
  }
  for (const warning of warnings) log.warn(warning)
  const invalid = tests.flatMap((test) =>
    isRunnable(test) || test.skipReason ? [] : `${nameOfCase(test)}: ${test.invalid ?? ''}`
  )
  const results = tests.map((test) =>
    testResult(test, 'skipped', { skipReason: test.skipReason ?? (isRunnable(test) ? NOT_BUILT : 'it is invalid') })
  )
  const empty = emptyReport()
  const report = {
    ...empty,
    commit: await headCommit(settings.root),
    selection: {
      ...empty.selection,
      patterns: settings.patterns,
      total: results.length,
      pathsHash: hashPaths(results)
    },
    cancelled: signal.aborted,
    problems: [...invalid, ...problems],
    warnings,
    tests: results
  }
  return hideInReport(report, settings.redactor)
}

export function describeWritten({ tests }: Report, file: string): string {
  return `Wrote the commands of ${plural(tests.filter((test) => test.skipReason === NOT_BUILT).length, 'test')} to ${file}`
}

/** One line of JSON for each case, with the command that builds it. The variants' copies are made, and nothing is built. */
async function buildCommandsOf(context: SetUpContext, configuration: Configuration, tests: Case[]): Promise<string> {
  const settings: Settings = { ...context.settings, precompile: 'false', noServers: '--commands' }
  const needs = new Map(tests.map((test) => [test, builderOf(test).needs]))
  const toolchain = await setUpToolchain({ ...context, settings }, configuration, needs)
  const lines = tests.map((test) => {
    prepareWorkFolder(test)
    const attempt = new Attempt(test, toolchain.tools.get(test) as Tools, settings, context.signal)
    const { start, options, sources, output, env } = builderOf(test).command(attempt)
    const [executable, ...first] = start
    return JSON.stringify({
      test: nameOfCase({ ...test, path: relativePosix(settings.workingDirectory, test.folder) }),
      directory: test.workFolder,
      target: test.target,
      executable,
      options: [...first, ...options],
      sources,
      output,
      environment: { ...cultureOf(test), ...env }
    })
  })
  return lines.map((line) => `${line}\n`).join('')
}
