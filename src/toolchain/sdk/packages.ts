import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import semver from 'semver'
import * as v from 'valibot'
import { variable } from '../../common/environment.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { isFile, withTempFolder } from '../../common/files.js'
import { validate } from '../../common/json.js'
import { splitWords, truncate } from '../../common/text.js'
import { runSetupCommand, type SetUpContext } from '../set-up-context.js'
import { type Dotnet, dotnetEnvironment, type Sdk } from './dotnet.js'
import { newestRelease } from './version.js'

const REMEDY = 'Check the version, and the sources and credentials in NuGet.config.'

export function packagesFolder(): string {
  const home = variable('DOTNET_CLI_HOME') ?? os.homedir()
  return path.resolve(variable('NUGET_PACKAGES') ?? path.join(home, '.nuget', 'packages'))
}

/** The folder of a package: from the user's NuGet folder, else the cache, else from the sources in NuGet.config. */
export async function ensurePackage(context: SetUpContext, sdk: Sdk, id: string, version: string): Promise<string> {
  if (!/^\w[\w.-]*$/.test(id) || !/^\d[\w.+-]*$/.test(version))
    throw new SetupError(`'${id} ${version}' is not a package and its version.`)
  const name = [id.toLowerCase(), version.toLowerCase().replace(/\+.*/, '')]
  const folder = path.join(packagesFolder(), ...name)
  const key = `package-${name.join('-')}`
  // NuGet writes this file last.
  const isComplete = (): boolean => isFile(path.join(folder, '.nupkg.metadata'))
  if (isComplete() || ((await context.cache.restore(key, folder)) && isComplete())) return folder

  context.log.info(`Downloading ${id} ${version}`)
  await download(context, sdk, id, version).catch((error: unknown) => {
    throw new SetupError(
      `${id} ${version} is not in ${packagesFolder()} and could not be downloaded. ${messageOf(error)}\n${REMEDY}`
    )
  })
  await context.cache.save(key, folder)
  return folder
}

/** `package download` saves the second that MSBuild takes to start. A restore reads more kinds of feed, and explains errors. */
async function download(context: SetUpContext, sdk: Sdk, id: string, version: string): Promise<void> {
  // Only MSBuild reads variables such as RestoreSources, and earlier SDKs may ignore a source mapping here.
  const needsMsbuild =
    Object.keys(process.env).some((name) => /^Restore/i.test(name)) || semver.lt(sdk.version, '10.0.400')
  if (needsMsbuild) return restore(context, sdk, id, version)
  const command = [
    ...sdk.command,
    'package',
    'download',
    `${id}@${version}`,
    '--prerelease',
    '--output',
    packagesFolder()
  ]
  await runSetupCommand(context, command, dotnetEnvironment(sdk)).catch(() => restore(context, sdk, id, version))
}

async function restore(context: SetUpContext, sdk: Dotnet, id: string, version: string): Promise<void> {
  // RestoreRootConfigDirectory makes a project outside the repository obey the repository's NuGet.config.
  const project = `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>netstandard2.0</TargetFramework>
    <DisableImplicitFrameworkReferences>true</DisableImplicitFrameworkReferences>
    <NuGetAudit>false</NuGetAudit>
    <RestoreRootConfigDirectory>$(MSBuildStartupDirectory)</RestoreRootConfigDirectory>
  </PropertyGroup>
  <ItemGroup>
    <PackageDownload Include="${id}" Version="[${version}]" />
  </ItemGroup>
</Project>`
  await withTempFolder(path.join(os.tmpdir(), 'ghul-test-restore-'), async (folder) => {
    const file = path.join(folder, 'download.csproj')
    fs.writeFileSync(file, project)
    const isolated = ['-p:ImportDirectoryBuildProps=false', '-p:ImportDirectoryBuildTargets=false']
    const env = { ...dotnetEnvironment(sdk), RestorePackagesPath: packagesFolder() }
    await runSetupCommand(context, [sdk.executable, 'restore', file, ...isolated, '--disable-build-servers'], env)
  })
}

const searchSchema = v.object({
  searchResult: v.array(v.object({ packages: v.optional(v.array(v.object({ version: v.string() })), []) }))
})

/** The newest release in the configured sources, or the newest prerelease where they hold no release. */
export async function latestVersion(context: SetUpContext, sdk: Dotnet, id: string): Promise<string> {
  try {
    const command = [sdk.executable, 'package', 'search', id, '--exact-match', '--prerelease', '--format', 'json']
    const printed = await runSetupCommand(context, command, dotnetEnvironment(sdk))
    const answer: unknown = JSON.parse(printed.slice(printed.indexOf('{')))
    const { searchResult } = validate(searchSchema, answer, 'dotnet package search')
    const latest = newestRelease(searchResult.flatMap(({ packages }) => packages).map(({ version }) => version))
    if (latest) return latest
    // The search succeeds even when a source cannot be reached, and says so only here.
    const words = splitWords(context.settings.redactor.hide(printed))
    throw new Error(`No NuGet source lists it. The search answered: ${truncate(words.join(' '), 500)}`)
  } catch (error) {
    throw new SetupError(
      `The latest release of ${id} could not be found. ${messageOf(error)}\nCheck the sources in NuGet.config, or name a compiler or compiler-version.`
    )
  }
}
