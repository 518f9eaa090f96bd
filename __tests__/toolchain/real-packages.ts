import * as fs from 'node:fs'
import * as path from 'node:path'
import { runtimeFor } from '../../src/toolchain/sdk/dotnet.js'
import { ensurePackage } from '../../src/toolchain/sdk/packages.js'
import { runtimeIdentifier } from '../../src/toolchain/set-up-context.js'
import { projectContext, setUpDotnet } from '../support/dotnet.js'
import { ILDASM_VERSIONS } from '../support/il.js'
import { scratch } from '../support/scratch.js'

/** A folder feed with real tools, which come from the machine's own source the first time. */
export async function toolFeed(...tools: ('crossgen2' | 'ildasm')[]): Promise<string> {
  const sdk = await setUpDotnet()
  const packages = {
    crossgen2: [
      `Microsoft.NETCore.App.Crossgen2.${runtimeIdentifier()}`,
      runtimeFor(sdk, { version: '10.0.0', anyLaterMajor: false })
    ],
    ildasm: [`runtime.${runtimeIdentifier()}.Microsoft.NETCore.ILDAsm`, ILDASM_VERSIONS[0]]
  }
  const feed = scratch()
  for (const [id, version] of tools.map((tool) => packages[tool])) {
    const name = `${id}.${version}.nupkg`.toLowerCase()
    fs.copyFileSync(path.join(await ensurePackage(projectContext(), sdk, id, version), name), path.join(feed, name))
  }
  return feed
}
