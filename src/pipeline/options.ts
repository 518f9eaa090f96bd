import path from 'node:path'
import { isWithin, relativePosix } from '../common/paths.js'
import { DEFAULT_TIMEOUT_SECONDS, type Settings, type SourcedValue } from '../model/settings.js'

/** The command-line options that build and judge tests as these settings do. */
export function optionsOf(settings: Settings): string[] {
  const { references, timeoutSeconds } = settings
  // The command is typed in another checkout, where only a relative path leads to the same file.
  const relative = (given?: SourcedValue): string | undefined =>
    given && path.isAbsolute(given.value) && isWithin(settings.root, given.value)
      ? relativePosix(settings.workingDirectory, given.value)
      : given?.value
  const values = {
    config: settings.config?.value,
    compiler: relative(settings.compiler),
    'compiler-version': settings.compilerVersion?.value,
    'runtime-dll': relative(settings.runtimeDll),
    ildasm: relative(settings.ildasm),
    references: references === 'auto' ? undefined : references,
    'dotnet-version': settings.dotnetVersion?.value,
    timeout: timeoutSeconds === DEFAULT_TIMEOUT_SECONDS ? undefined : String(timeoutSeconds)
  }
  return [
    ...(settings.useDotnetBuild ? ['--use-dotnet-build'] : []),
    ...Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, value]))
  ]
}
