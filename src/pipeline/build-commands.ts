import { Attempt, cultureOf } from '../attempt/attempt.js'
import { builderOf } from '../build/builders.js'
import { relativePosix } from '../common/paths.js'
import type { Settings } from '../model/settings.js'
import { type Case, nameOfCase } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import { setUpToolchain } from '../toolchain/set-up.js'
import type { SetUpContext } from '../toolchain/set-up-context.js'
import type { Tools } from '../toolchain/toolchain.js'

/** One line of JSON for each case, with the command that builds it. The variants' copies are made, and nothing is built. */
export async function buildCommandsOf(
  context: SetUpContext,
  configuration: Configuration,
  tests: Case[]
): Promise<string> {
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
