import fs from 'node:fs'
import path from 'node:path'
import { unique } from '../../common/collections.js'
import { listFolder, makeExecutable } from '../../common/files.js'
import { type Dotnet, dotnetEnvironment, EXE, type Sdk } from '../sdk/dotnet.js'
import { ensurePackage } from '../sdk/packages.js'
import { runSetupCommand, runtimeIdentifier, type SetUpContext } from '../set-up-context.js'

/** The installations that fetch crossgen2 and that will run its output. */
export interface Framework {
  sdk: Sdk
  host: Dotnet
  hostVersion: string
}

export function frameworkFolder({ host, hostVersion }: Framework): string {
  return path.join(host.root, 'shared', 'Microsoft.NETCore.App', hostVersion)
}

/** Writes each of `assemblies` into `output` with native code added. `files` is all that their program ships. */
export async function crossgen(
  context: SetUpContext,
  platform: Framework,
  { assemblies, files, output }: { assemblies: string[]; files: string[]; output: string }
): Promise<void> {
  const { sdk, host, hostVersion } = platform
  const tool = await ensurePackage(context, sdk, `Microsoft.NETCore.App.Crossgen2.${runtimeIdentifier()}`, hostVersion)
  const framework = frameworkFolder(platform)
  const command = [
    makeExecutable(path.join(tool, 'tools', `crossgen2${EXE}`)),
    '--optimize',
    '--resilient',
    // Inlining across assemblies ties the code to those very files, and of two with one name .NET may load either.
    ...(haveDistinctNames([...files, ...listFolder(framework)]) ? ['--inputbubble'] : []),
    ...[path.join(framework, '*.dll'), ...assemblies].map((reference) => `--reference:${reference}`)
  ]
  // One at a time, since each uses every core.
  for (const assembly of assemblies) {
    const out = `--out:${path.join(output, path.basename(assembly))}`
    await runSetupCommand(context, [...command, out, '--', assembly], dotnetEnvironment(sdk, host))
  }
}

function haveDistinctNames(files: string[]): boolean {
  const names = files
    .map((file) => path.basename(file).toLowerCase())
    .filter((name) => /(?<!\.resources)\.dll$/.test(name))
  return unique(names).length === names.length
}

/** Whether a file is a .NET assembly with no native code. The offsets are those of ECMA-335, II.25. */
export function isPlainIl(file: string): boolean {
  const image = fs.readFileSync(file)
  const [word, half] = [image.readUInt32LE.bind(image), image.readUInt16LE.bind(image)]
  try {
    const header = word(0x3c) + 4
    const optional = header + 20
    const cliAddress = word(optional + (half(optional) === 0x10b ? 208 : 224))
    const section = Array.from(
      { length: half(header + 2) },
      (_, index) => optional + half(header + 16) + index * 40
    ).findLast((each) => word(each + 12) <= cliAddress)
    if (section === undefined || image.toString('latin1', header - 4, header) !== 'PE\0\0') return false
    const cli = word(section + 20) + cliAddress - word(section + 12)
    const [isIlOnly, nativeHeader] = [(word(cli + 16) & 1) === 1, word(cli + 64)]
    return isIlOnly && nativeHeader === 0
  } catch {
    // An offset led outside the file.
    return false
  }
}
