import fs from 'node:fs'
import path from 'node:path'
import { unique } from '../../common/collections.js'
import { messageOf } from '../../common/errors.js'
import {
  copyFollowingLinks,
  createFolderAtomically,
  isFile,
  listFolder,
  makeExecutable,
  remove
} from '../../common/files.js'
import { sha256, shortHash } from '../../common/hash.js'
import { filesIn, keepIfComplete, writeChecksum } from '../checksum.js'
import { dotnetEnvironment, EXE, type SdkAndHost } from '../sdk/dotnet.js'
import { ensurePackage } from '../sdk/packages.js'
import { runSetupCommand, runtimeIdentifier, type SetUpContext, toolCache } from '../set-up-context.js'

/** The number of tests from which making a copy saves more time than it takes, as docs/speed.md measures it. */
const MIN_TESTS = 60
const PREFIX = 'precompiled-'
const UNUSED_MS = 7 * 24 * 60 * 60 * 1000

interface Original extends SdkAndHost {
  dll: string
}

interface Precompiled {
  dll?: string
  reason: string
}

/** Finds or makes a copy of the compiler with native code in it, which saves JIT time at each start. */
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
  if (keepIfComplete(folder)) return { dll, reason: 'found in the tool cache' }
  const isRestored = await cache.restore(key, folder)
  if (keepIfComplete(folder) && isRestored) return { dll, reason: 'restored from the cache' }
  if (settings.precompile === 'auto' && testCount < MIN_TESTS)
    return { reason: `fewer than ${MIN_TESTS} tests would not repay it` }

  log.info('Precompiling the compiler')
  await createFolderAtomically(folder, async (output) => {
    for (const name of names) copyFollowingLinks(path.join(source, name), path.join(output, name))
    await crossgen(context, original, names, output)
    writeChecksum(output)
  })
  await cache.save(key, folder)
  removeUnusedCopies()
  return { dll, reason: `made with crossgen2 ${original.hostVersion}` }
}

function keyOf(original: Original, names: string[]): string {
  const hashOf = (folder: string, name: string): string[] => [name, sha256(fs.readFileSync(path.join(folder, name)))]
  const content = names.map((name) => hashOf(path.dirname(original.dll), name))
  // Linux distributions rebuild .NET under the same version number, and native code works with only one build.
  const runtime = [original.hostVersion, hashOf(frameworkFolder(original), 'System.Private.CoreLib.dll')]
  return PREFIX + shortHash(content, runtime, original.sdk.version, runtimeIdentifier())
}

/** Each rebuild of a compiler under development leaves a new copy, so old ones must go. */
function removeUnusedCopies(): void {
  for (const name of listFolder(toolCache('ghul-test')).filter((each) => each.startsWith(PREFIX))) {
    const folder = toolCache('ghul-test', name)
    const used = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs
    if (used !== undefined && Date.now() - used > UNUSED_MS) remove(folder)
  }
}

function frameworkFolder({ host, hostVersion }: SdkAndHost): string {
  return path.join(host.root, 'shared', 'Microsoft.NETCore.App', hostVersion)
}

/** Writes the compiler's assemblies into `output` with native code added. `names` lists all of its files. */
async function crossgen(context: SetUpContext, original: Original, names: string[], output: string): Promise<void> {
  const { sdk, host, hostVersion, dll } = original
  const assemblies = names
    .filter((name) => path.dirname(name) === '.' && /\.dll$/i.test(name))
    .map((name) => path.join(path.dirname(dll), name))
    .filter(isPlainIl)
  const tool = await ensurePackage(context, sdk, `Microsoft.NETCore.App.Crossgen2.${runtimeIdentifier()}`, hostVersion)
  const framework = frameworkFolder(original)
  const command = [
    makeExecutable(path.join(tool, 'tools', `crossgen2${EXE}`)),
    '--optimize',
    '--resilient',
    // --inputbubble inlines across assemblies. That is unsafe if two share a name, as .NET may load either.
    ...(haveDistinctNames([...names, ...listFolder(framework)]) ? ['--inputbubble'] : []),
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
    const firstSection = optional + half(header + 16)
    const sections = Array.from({ length: half(header + 2) }, (_, index) => firstSection + index * 40)
    const section = sections.findLast((each) => word(each + 12) <= cliAddress)
    if (section === undefined || image.toString('latin1', header - 4, header) !== 'PE\0\0') return false
    const cli = word(section + 20) + cliAddress - word(section + 12)
    const [isIlOnly, nativeHeader] = [(word(cli + 16) & 1) === 1, word(cli + 64)]
    return isIlOnly && nativeHeader === 0
  } catch {
    // An offset led outside the file.
    return false
  }
}
