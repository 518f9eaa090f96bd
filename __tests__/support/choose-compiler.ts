import * as fs from 'node:fs'
import * as path from 'node:path'
import { messageOf } from '../../src/common/errors.js'
import { COMPILER_PACKAGE } from '../../src/toolchain/compiler/choice.js'
import { findLocalTool } from '../../src/suite/tool-manifest.js'
import { ensurePackage } from '../../src/toolchain/sdk/packages.js'
import { PROJECT } from './cached-build.js'
import { projectContext, setUpDotnet } from './dotnet.js'
import { scratch, writeFiles } from './scratch.js'
import { buildStandIn, useStandInTool } from './stand-in.js'

export interface ChosenCompiler {
  isReal: boolean
  /** A sentence that says which compiler this is, and why. */
  description: string
  /** Pins it in a repository's tool manifest, and returns the variables to run that repository's tests with. */
  pinIn(repository: string): Record<string, string>
}

export function standInCompiler(reason: string): ChosenCompiler {
  buildStandIn()
  return {
    isReal: false,
    description: `Using the stand-in compiler, because ${reason}.`,
    pinIn: (repository) => useStandInTool(repository, scratch())
  }
}

/** The real compiler that this project pins where it can be restored, else the stand-in. Sets up .NET first. */
export async function chooseCompiler(): Promise<ChosenCompiler> {
  const sdk = await setUpDotnet()
  const tool = findLocalTool(PROJECT, COMPILER_PACKAGE)
  if (!tool) throw new Error(`The project's tool manifest does not pin ${COMPILER_PACKAGE}`)
  const name = `${COMPILER_PACKAGE} ${tool.version}`
  try {
    await ensurePackage(projectContext(), sdk, COMPILER_PACKAGE, tool.version)
  } catch (error) {
    const [cause = 'no NuGet error code'] = /\bNU\d{4}\b/.exec(messageOf(error)) ?? []
    return standInCompiler(`${name} could not be restored (${cause})`)
  }
  const pinIn = (repository: string) => {
    writeFiles(repository, { [path.relative(PROJECT, tool.manifest)]: fs.readFileSync(tool.manifest) })
    return {}
  }
  return { isReal: true, description: `Using the real compiler, ${name}.`, pinIn }
}
