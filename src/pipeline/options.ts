import { relativePosix } from '../common/paths.js'
import { DEFAULT_TIMEOUT_SECONDS, type Given, type Settings } from '../model/settings.js'

/** The command-line options that build and judge tests as these settings do. */
export function optionsOf(settings: Settings): string[] {
  const { references, timeoutSeconds } = settings
  const relative = (file?: Given): string | undefined => file && relativePosix(settings.workingDirectory, file.value)
  const values = {
    config: settings.config?.value,
    compiler: settings.compiler?.value,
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
