import { messageOf } from '../common/errors.js'
import { plural } from '../common/text.js'
import type { Case } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { projectSays } from '../suite/folder.js'
import { findLocalTool, localTools } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE, namesCompiler } from './compiler/choice.js'
import { dotnetEnvironment, type Sdk } from './sdk/dotnet.js'
import { ensurePackage } from './sdk/packages.js'
import { runSetupCommand, type SetUpContext } from './set-up-context.js'

export async function restoreLocalTools(context: SetUpContext, sdk: Sdk): Promise<void> {
  // Fetching each package first puts it through the cache. Whatever is missing, the restore reports.
  await Promise.allSettled(
    localTools(context.settings.workingDirectory).map((tool) => ensurePackage(context, sdk, tool.id, tool.version))
  )
  await runSetupCommand(context, [sdk.executable, 'tool', 'restore'], dotnetEnvironment(sdk))
}

/** A project may insist on `dotnet ghul-compiler`, which works only after `dotnet tool restore`. */
export async function restoreProjectTools(context: SetUpContext, sdk: Sdk): Promise<void> {
  if (!findLocalTool(context.settings.workingDirectory, COMPILER_PACKAGE)) return
  await restoreLocalTools(context, sdk).catch((error: unknown) => {
    context.log.warn(`Projects that run a local tool may fail to build. ${messageOf(error)}`)
  })
}

/**
 * Says whether a compiler that was asked for by name overrules the projects' own, as it does in a `direct` build.
 * Where it does not, a pass would say nothing about that compiler, so the user is warned.
 */
export function settleProjectCompilers(
  { settings, log }: SetUpContext,
  configuration: Configuration,
  tests: Case[]
): boolean {
  const isNamed = namesCompiler(settings, configuration)
  if (!isNamed || configuration.build === 'direct') return isNamed
  const own = tests.filter((test) => test.build.by === 'msbuild' && projectSays(test, /<GhulCompiler\s*>/))
  if (own[0]) {
    log.warn(
      `The named compiler does not build ${plural(own.length, 'test')} whose project sets GhulCompiler, such as ${own[0].path}. Give that property the condition "'$(GhulCompiler)' == ''".`
    )
  }
  return false
}
