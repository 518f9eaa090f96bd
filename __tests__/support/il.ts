import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { fileURLToPath } from 'node:url'
import { runtimeIdentifier } from '../../src/toolchain/set-up-context.js'
import { EXE } from '../../src/toolchain/sdk/dotnet.js'
import { scratch } from './scratch.js'

/** The versions that ghul-test carries for `ghulflags` and for `test.json` tests. */
export const ILDASM_VERSIONS = ['10.0.11', '11.0.0'] as const

const CACHE = fileURLToPath(new URL('../../.cache/il-tools', import.meta.url))
const RID = runtimeIdentifier()

/** The path of the real ildasm, restored on first use. */
export function ildasm(version: string = ILDASM_VERSIONS[0]): string {
  return tool('ildasm', version)
}

/** Assembles a whole IL source, `.assembly` lines included, with the real ilasm. Returns the path of the dll. */
export function assemble(ilText: string): string {
  const folder = scratch({ 'binary.il': `\ufeff${ilText}` })
  run(tool('ilasm', ILDASM_VERSIONS[0]), ['-quiet', '-dll', '-output=binary.dll', 'binary.il'], folder)
  return path.join(folder, 'binary.dll')
}

function tool(name: string, version: string): string {
  const id = `runtime.${RID}.microsoft.netcore.${name}`
  const folder = path.join(CACHE, `${id}-${version}`)
  const file = name + EXE
  if (fs.existsSync(folder)) return path.join(folder, file)

  fs.mkdirSync(CACHE, { recursive: true })
  const staging = fs.mkdtempSync(`${folder}-`)
  try {
    const native = path.join(restore(id, version, staging), 'runtimes', RID, 'native')
    fs.chmodSync(path.join(native, file), 0o755)
    fs.renameSync(native, folder)
  } catch (error) {
    // Another worker may have finished first.
    if (!fs.existsSync(folder)) throw error
  } finally {
    fs.rmSync(staging, { recursive: true, force: true })
  }
  return path.join(folder, file)
}

function restore(id: string, version: string, folder: string): string {
  fs.writeFileSync(
    path.join(folder, 'download.csproj'),
    `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>netstandard2.0</TargetFramework>
    <DisableImplicitFrameworkReferences>true</DisableImplicitFrameworkReferences>
    <NuGetAudit>false</NuGetAudit>
  </PropertyGroup>
  <ItemGroup><PackageDownload Include="${id}" Version="[${version}]" /></ItemGroup>
</Project>`
  )
  run('dotnet', ['restore', '--packages', 'packages', '--disable-build-servers'], folder)
  return path.join(folder, 'packages', id, version)
}

function run(command: string, args: string[], cwd: string): void {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' })
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stdout + stderr}`)
}
