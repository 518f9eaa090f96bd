import path from 'node:path'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, makeExecutable } from '../common/files.js'
import type { ToolInfo } from '../model/report.js'
import type { Configuration } from '../suite/configuration.js'
import { EXE, type Sdk } from './sdk/dotnet.js'
import { ensurePackage } from './sdk/packages.js'
import { runtimeIdentifier, type SetUpContext } from './set-up-context.js'

/** Undefined when it cannot be fetched. That is only a warning, because older compilers write il.out themselves. */
export async function findIldasm(
  context: SetUpContext,
  sdk: Sdk,
  configuration: Configuration,
  version: string
): Promise<ToolInfo | undefined> {
  const { settings, log } = context
  if (settings.ildasm)
    return { name: 'ildasm', value: settings.ildasm.value, reason: `named by ${settings.ildasm.source}` }
  if (configuration.ildasm !== undefined) {
    const file = path.resolve(configuration.folder, configuration.ildasm)
    if (!isFile(file))
      throw new SetupError(
        `The ildasm ${file}, named by ${configuration.source}, does not exist. Correct or remove the key.`
      )
    return { name: 'ildasm', value: file, reason: `named by ${configuration.source}` }
  }
  const rid = runtimeIdentifier()
  try {
    const folder = await ensurePackage(context, sdk, `runtime.${rid}.Microsoft.NETCore.ILDAsm`, version)
    const file = makeExecutable(path.join(folder, 'runtimes', rid, 'native', `ildasm${EXE}`))
    return { name: 'ildasm', value: file, reason: `version ${version}, as the tests' ghul-test uses` }
  } catch (error) {
    log.warn(`Tests that need ildasm will fail; name one with ildasm. ${messageOf(error)}`)
    return undefined
  }
}
