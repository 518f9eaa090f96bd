import { execFile, spawn } from 'node:child_process'
import { createHash, randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createReadStream, createWriteStream, existsSync } from 'node:fs'
import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { createGzip } from 'node:zlib'
import { isWindows } from '../../../src/common/child-process.js'
import { EXE } from '../../../src/toolchain/sdk/dotnet.js'
import { runtimeIdentifier } from '../../../src/toolchain/set-up-context.js'
import { scratch } from '../scratch.js'

export interface SdkArchive {
  path: string
  sha512: string
  rid: string
  extension: string
  sdkVersion: string
  runtimeVersion: string
}

interface Installation {
  root: string
  sdkVersion: string
  runtimeVersion: string
}

const run = promisify(execFile)
const archiveFolder = fileURLToPath(new URL('../../../.cache/sdk-archive', import.meta.url))
const rid = runtimeIdentifier()
const extension = isWindows ? 'zip' : 'tar.gz'

/** Half of the SDK is translations, F# and tools that no run starts, and each test of a download would pay for it. */
const EXCLUDES = ['*.resources.dll', 'FSharp', 'DotnetTools', 'TestHostNetFramework'].map((name) => `--exclude=${name}`)

/** For a test that ends before anything is unpacked, and so need not wait for an SDK to be packed. */
export function placeholderArchive(): SdkArchive {
  const archive = 'This holds the place of an SDK.\n'
  const path = join(scratch({ archive }), 'archive')
  const sha512 = createHash('sha512').update(archive).digest('hex')
  return { path, sha512, rid, extension, sdkVersion: '10.0.401', runtimeVersion: '10.0.12' }
}

/** Packs this machine's newest SDK of .NET 10, which the stand-in needs, as the feed would ship it, unless an earlier run already has. */
export async function sdkArchive(): Promise<SdkArchive> {
  const installation = await findInstallation()
  const { sdkVersion, runtimeVersion } = installation
  const path = join(archiveFolder, `dotnet-sdk-${sdkVersion}-${rid}.${extension}`)

  if (!existsSync(path)) {
    await mkdir(archiveFolder, { recursive: true })
    // Test files run in parallel, and none may see half an archive.
    const partial = `${path}.${randomUUID()}`
    try {
      await (isWindows ? packZip : packTarGz)(installation.root, await members(installation), partial)
      if (!existsSync(path)) await rename(partial, path)
    } finally {
      await rm(partial, { force: true })
    }
  }

  const hash = createHash('sha512')
  await pipeline(createReadStream(path), hash)
  return { path, sha512: hash.digest('hex'), rid, extension, sdkVersion, runtimeVersion }
}

async function findInstallation(): Promise<Installation> {
  const { stdout } = await run('dotnet', ['--list-sdks'])
  const [, sdkVersion, sdkFolder] = [...stdout.matchAll(/^(10\.0\.\d+) \[(.+)\]/gm)].at(-1) ?? []
  if (!sdkVersion || !sdkFolder) throw new Error('The SDK feed needs an installed .NET 10 SDK to pack')

  const config = await readFile(join(sdkFolder, sdkVersion, 'dotnet.runtimeconfig.json'), 'utf8')
  const { runtimeOptions } = JSON.parse(config) as { runtimeOptions: { framework: { version: string } } }
  return { root: dirname(sdkFolder), sdkVersion, runtimeVersion: runtimeOptions.framework.version }
}

async function members({ root, sdkVersion, runtimeVersion }: Installation): Promise<string[]> {
  const packs = await readdir(join(root, 'packs'))
  return [
    `dotnet${EXE}`,
    'host',
    `sdk/${sdkVersion}`,
    'sdk-manifests',
    `shared/Microsoft.NETCore.App/${runtimeVersion}`,
    ...packs.map((pack) => `packs/${pack}/${runtimeVersion}`)
  ].filter((member) => existsSync(join(root, member)))
}

async function packTarGz(root: string, members: string[], destination: string): Promise<void> {
  // -h, since some distributions link parts of the installation to other folders.
  const tar = spawn('tar', ['-chf', '-', ...EXCLUDES, '-C', root, ...members], { stdio: ['ignore', 'pipe', 'inherit'] })
  const [[exitCode]] = await Promise.all([
    once(tar, 'close'),
    pipeline(tar.stdout, createGzip({ level: 1 }), createWriteStream(destination))
  ])
  if (exitCode !== 0) throw new Error(`tar exited with ${exitCode} while packing ${root}`)
}

async function packZip(root: string, members: string[], destination: string): Promise<void> {
  // Git's tar may come first on the PATH, and cannot write zip.
  const tar = join(process.env.SystemRoot ?? '', 'System32', 'tar.exe')
  const format = ['--format', 'zip', '--options', 'compression-level=1']
  await run(tar, [...format, '-cf', destination, ...EXCLUDES, '-C', root, ...members])
}
