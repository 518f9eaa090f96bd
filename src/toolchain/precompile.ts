import fs from 'node:fs'
import path from 'node:path'
import { compareBytewise } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile, makeExecutable, publishFolder } from '../common/files.js'
import { sha256, shortHash } from '../common/hash.js'
import { type Dotnet, dotnetEnvironment, EXE, type Sdk } from './dotnet.js'
import { ensurePackage } from './packages.js'
import { runSetupCommand, runtimeIdentifier, toolCache, type Workshop } from './workshop.js'

/** The number of tests from which making a copy takes less time than it saves. */
const REPAYS_FROM = 30
const OPTIONS = ['--optimize']

export interface Original {
  dll: string
  sdk: Sdk
  host: Dotnet
  hostVersion: string
}

export interface Precompiled {
  dll?: string
  reason: string
}

/** A private copy of the compiler that holds native code, so that each test does not compile it just in time again. */
export async function precompile(workshop: Workshop, original: Original, testCount: number): Promise<Precompiled> {
  if (workshop.settings.precompile === 'false') return { reason: 'turned off by precompile' }
  try {
    return await findOrMakeCopy(workshop, original, testCount)
  } catch (error) {
    workshop.signal.throwIfAborted()
    workshop.log.warn(`The compiler could not be precompiled, so tests will run more slowly. ${messageOf(error)}`)
    return { reason: 'precompiling failed' }
  }
}

async function findOrMakeCopy(workshop: Workshop, original: Original, testCount: number): Promise<Precompiled> {
  const { cache, log, settings } = workshop
  const files = filesOf(original.dll)
  const content = files.map((file) => [file, sha256(fs.readFileSync(path.join(path.dirname(original.dll), file)))])
  const key = `precompiled-${shortHash(content, original.sdk.version, original.hostVersion, runtimeIdentifier(), OPTIONS)}`
  const folder = toolCache('ghul-test', key)
  const dll = path.join(folder, path.basename(original.dll))
  if (isFile(dll)) return { dll, reason: 'found in the tool cache' }
  if ((await cache.restore(key, folder)) && isFile(dll)) return { dll, reason: 'restored from the cache' }
  if (settings.precompile === 'auto' && testCount < REPAYS_FROM)
    return { reason: `fewer than ${REPAYS_FROM} tests would not repay it` }

  log.info('Precompiling the compiler')
  await publishFolder(folder, (staging) => makeCopy(workshop, original, files, staging))
  await cache.save(key, folder)
  return { dll, reason: `made with crossgen2 ${original.hostVersion}` }
}

/** Without a deps.json, .NET loads only what lies beside the dll, and the folder may be a whole repository. */
function filesOf(dll: string): string[] {
  const folder = path.dirname(dll)
  const recursive = isFile(dll.replace(/\.dll$/i, '.deps.json'))
  return fs
    .readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((file) => isFile(path.join(folder, file)))
    .sort(compareBytewise)
}

async function makeCopy(workshop: Workshop, original: Original, files: string[], copy: string): Promise<void> {
  const { sdk, host, hostVersion } = original
  const source = path.dirname(original.dll)
  for (const file of files) fs.cpSync(path.join(source, file), path.join(copy, file), { dereference: true })
  const tool = await ensurePackage(workshop, sdk, `Microsoft.NETCore.App.Crossgen2.${runtimeIdentifier()}`, hostVersion)
  const framework = path.join(host.root, 'shared', 'Microsoft.NETCore.App', hostVersion)
  const crossgen = makeExecutable(path.join(tool, 'tools', `crossgen2${EXE}`))
  await runSetupCommand(
    workshop,
    [crossgen, path.join(source, '*.dll'), ...OPTIONS, '-r', framework, '-o', copy],
    dotnetEnvironment(sdk, host)
  )
}
