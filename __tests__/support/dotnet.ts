import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { dotnetEnvironment, ensureSdk, EXE, type Sdk } from '../../src/toolchain/sdk/dotnet.js'
import { NO_CACHE, type SetUpContext } from '../../src/toolchain/set-up-context.js'
import { settingsFrom } from '../model/given.js'
import { PROJECT } from './cached-build.js'
import { scratch } from './scratch.js'

/** The product's set-up, pointed at this project. GHUL_TEST_DOTNET_FEED names a mirror of Microsoft's feed. */
export function projectContext(): SetUpContext {
  const inputs = { 'dotnet-version': '10.0', 'dotnet-feed': process.env.GHUL_TEST_DOTNET_FEED ?? '' }
  return {
    settings: settingsFrom(PROJECT, inputs),
    log: { info: console.log, warn: console.warn, group: (_, work) => work() },
    cache: NO_CACHE,
    signal: new AbortController().signal
  }
}

/** Finds or installs the SDK that the stand-in needs, and puts it on the PATH of this process and its children. */
export async function setUpDotnet(): Promise<Sdk> {
  const sdk = await ensureSdk(projectContext(), undefined)
  Object.assign(process.env, dotnetEnvironment(sdk))
  return sdk
}

/** Variables under which no `dotnet` is found. A folder that holds other programs too is replaced by links to those. */
export function withoutDotnet() {
  const folders = (process.env.PATH ?? '').split(path.delimiter).flatMap((folder) => {
    if (!fs.existsSync(path.join(folder, `dotnet${EXE}`))) return [folder]
    if (fs.existsSync(path.join(folder, 'sdk'))) return []
    const links = scratch()
    for (const name of fs.readdirSync(folder))
      if (name !== `dotnet${EXE}`) fs.symlinkSync(path.resolve(folder, name), path.join(links, name))
    return [links]
  })
  const variables = { PATH: folders.join(path.delimiter), DOTNET_ROOT: undefined }
  if (!spawnSync('dotnet', ['--list-sdks'], { env: { ...process.env, ...variables } }).error)
    throw new Error(`dotnet can still be started with the PATH ${variables.PATH}`)
  return variables
}
