import fs from 'node:fs'
import path from 'node:path'
import { compareBytewise } from '../../common/collections.js'
import { messageOf } from '../../common/errors.js'
import { copyFollowingLinks, createFolderAtomically, isFile, isFolder, listFolder, remove } from '../../common/files.js'
import { sha256, shortHash } from '../../common/hash.js'
import type { Sdk } from '../sdk/dotnet.js'
import { runtimeIdentifier, type SetUpContext, toolCache } from '../set-up-context.js'
import { crossgen, type Framework, frameworkFolder, isPlainIl } from './crossgen.js'

/** The number of tests from which making a copy saves more time than it takes, as docs/speed.md measures it. */
const REPAYS_FROM = 60
const PREFIX = 'precompiled-'
const SEAL = '.seal'
const UNUSED_MS = 7 * 24 * 60 * 60 * 1000

interface Original extends Framework {
  dll: string
  sdk: Sdk
}

interface Precompiled {
  dll?: string
  reason: string
}

/** A private copy of the compiler that holds native code, so that each test does not compile it just in time again. */
export async function precompile(context: SetUpContext, original: Original, testCount: number): Promise<Precompiled> {
  if (context.settings.precompile === 'false') return { reason: 'turned off by precompile' }
  if (context.settings.precompile === 'auto' && testCount === 0) return { reason: 'servers make it a loss' }
  try {
    return await findOrMakeCopy(context, original, testCount)
  } catch (error) {
    context.signal.throwIfAborted()
    context.log.warn(`The compiler could not be precompiled, so tests will run more slowly. ${messageOf(error)}`)
    return { reason: 'precompiling failed' }
  }
}

async function findOrMakeCopy(context: SetUpContext, original: Original, testCount: number): Promise<Precompiled> {
  const { cache, log, settings } = context
  if (!isPlainIl(original.dll)) return { reason: 'the compiler is not plain IL' }
  const source = path.dirname(original.dll)
  // Without a deps.json, .NET loads only what lies beside the dll, and the folder may be a whole repository.
  const names = filesIn(source, isFile(original.dll.replace(/\.dll$/i, '.deps.json')))
  const key = keyOf(original, names)
  const folder = toolCache('ghul-test', key)
  const dll = path.join(folder, path.basename(original.dll))
  if (claim(folder)) return { dll, reason: 'found in the tool cache' }
  const isRestored = await cache.restore(key, folder)
  if (claim(folder) && isRestored) return { dll, reason: 'restored from the cache' }
  if (settings.precompile === 'auto' && testCount < REPAYS_FROM)
    return { reason: `fewer than ${REPAYS_FROM} tests would not repay it` }

  log.info('Precompiling the compiler')
  await createFolderAtomically(folder, async (output) => {
    for (const name of names) copyFollowingLinks(path.join(source, name), path.join(output, name))
    const files = names.map((name) => path.join(source, name))
    const assemblies = files.filter((file) => path.dirname(file) === source && /\.dll$/i.test(file) && isPlainIl(file))
    await crossgen(context, original, { assemblies, files, output })
    fs.writeFileSync(path.join(output, SEAL), sealOf(output))
  })
  await cache.save(key, folder)
  removeUnusedCopies()
  return { dll, reason: `made with crossgen2 ${original.hostVersion}` }
}

function filesIn(folder: string, recursive: boolean): string[] {
  return fs
    .readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => name !== SEAL && isFile(path.join(folder, name)))
    .sort(compareBytewise)
}

function keyOf(original: Original, names: string[]): string {
  const hashOf = (folder: string, name: string): string[] => [name, sha256(fs.readFileSync(path.join(folder, name)))]
  const content = names.map((name) => hashOf(path.dirname(original.dll), name))
  // A distribution builds its own runtime under the same version, and the native code suits only one build.
  const runtime = [original.hostVersion, hashOf(frameworkFolder(original), 'System.Private.CoreLib.dll')]
  return PREFIX + shortHash(content, runtime, original.sdk.version, runtimeIdentifier())
}

function sealOf(folder: string): string {
  return shortHash(filesIn(folder, true).map((name) => [name, fs.statSync(path.join(folder, name)).size]))
}

/** Marks a whole copy as in use, and removes one that a restore left unfinished. */
function claim(folder: string): boolean {
  if (!isFolder(folder)) return false
  const seal = path.join(folder, SEAL)
  const isWhole = isFile(seal) && fs.readFileSync(seal, 'utf8') === sealOf(folder)
  if (isWhole) fs.utimesSync(folder, new Date(), new Date())
  else remove(folder)
  return isWhole
}

/** Every build of a compiler under development leaves a copy. */
function removeUnusedCopies(): void {
  for (const name of listFolder(toolCache('ghul-test')).filter((each) => each.startsWith(PREFIX))) {
    const folder = toolCache('ghul-test', name)
    const used = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs
    if (used !== undefined && Date.now() - used > UNUSED_MS) remove(folder)
  }
}
