import { messageOf } from '../common/errors.js'
import { COMPILER_PACKAGE } from './compiler-choice.js'
import { type Dotnet, dotnetEnvironment } from './dotnet.js'
import { localTools } from './manifest.js'
import { ensurePackage } from './packages.js'
import { runSetupCommand, type Workshop } from './workshop.js'

/** A project may insist on `dotnet ghul-compiler`, which works only after `dotnet tool restore`. */
export async function restoreProjectTools(workshop: Workshop, sdk: Dotnet): Promise<void> {
  const tools = localTools(workshop.settings.workingDirectory)
  if (!tools.some((tool) => tool.id === COMPILER_PACKAGE)) return
  // Fetching each package first puts it through the cache. Whatever is missing, the restore reports.
  await Promise.allSettled(tools.map((tool) => ensurePackage(workshop, sdk, tool.id, tool.version)))
  await runSetupCommand(workshop, [sdk.executable, 'tool', 'restore'], dotnetEnvironment(sdk)).catch(
    (error: unknown) => {
      workshop.log.warn(`Projects that run a local tool may fail to build. ${messageOf(error)}`)
    }
  )
}
