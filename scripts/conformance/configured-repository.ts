import * as fs from 'node:fs'
import * as path from 'node:path'
import { buildLauncher } from '../../__tests__/support/launcher.js'
import { initRepository, scratch, under, writeFiles, type Files } from '../../__tests__/support/scratch.js'
import { SCRIPTED_COMPILER } from '../../__tests__/support/scripted.js'
import { buildStandIn, nugetConfig, STAND_IN_VERSION, toolManifest } from '../../__tests__/support/stand-in.js'
import { HOSTS, LOADER, writeHosts, writeProgram } from '../../__tests__/support/targets.js'
import type { Configuration, Keys, Library } from './configuration.js'

/** What the stand-in for a configuration's own ildasm prints. */
export const LISTING = '.class Listed\n'

/** A repository with these tests and a stand-in at every path that the configuration names, but for `missing`. */
export function configuredRepository({ text, keys }: Configuration, tests: Files, missing?: string): string {
  // One configuration keeps its compiler beside the checkout.
  const repository = path.join(scratch(), 'repository')
  const libraries = Object.values(keys.targets ?? {}).flatMap((target) => target.libraries ?? [])
  writeFiles(repository, {
    'ghul-test.json': text,
    ...tests,
    ...nugetConfig(buildLauncher('pack', 'compiler'), buildLauncher('pack', 'cli'), buildStandIn().runtimeFeed),
    ...toolManifest(keys.build === 'ghul-cli' ? 'ghul.cli' : 'ghul.compiler'),
    ...Object.assign({}, ...libraries.map(libraryFiles)),
    ...runtimeFiles(keys)
  })
  writeHosts(repository, keys.wasm_host)
  placeCompiler(repository, keys)
  if (keys.ildasm) {
    writeFiles(repository, { [keys.ildasm]: `#!/bin/sh\nprintf '${LISTING}' >"\${1#-out=}"\n` })
    fs.chmodSync(path.join(repository, keys.ildasm), 0o755)
  }
  if (missing) fs.rmSync(path.join(repository, missing))
  return initRepository(repository)
}

function libraryFiles({ root, sources, loader, package: id }: Library): Files {
  const source = id ? `error only a project that references ${id} may be given this` : 'provide print'
  const files = [sources].flat().flatMap((pattern) =>
    pattern.startsWith('@')
      ? [
          [pattern.slice(1), 'listed.ghul\n'],
          ['listed.ghul', source]
        ]
      : [[pattern.replace('**/*', 'deep/found'), source]]
  )
  if (loader) files.push([loader, fs.readFileSync(LOADER, 'utf8')])
  return under([root].flat()[0], { VERSION: '1.0.0\n', ...Object.fromEntries(files) })
}

function runtimeFiles({ runtime }: Keys): Files {
  if (typeof runtime !== 'object') return {}
  if (runtime.path) return { [runtime.path]: fs.readFileSync(buildStandIn().runtimeDll) }
  const pin = `<PackageVersion Include="ghul.runtime" Version="${STAND_IN_VERSION}" />`
  return runtime.pinned_in ? { [runtime.pinned_in]: `<Project><ItemGroup>${pin}</ItemGroup></Project>` } : {}
}

function placeCompiler(repository: string, { compiler }: Keys): void {
  if (typeof compiler !== 'object' || Object.values(HOSTS).includes(compiler.path ?? '')) return
  const publishIn = (...folder: string[]) =>
    fs.cpSync(buildLauncher('publish', 'compiler'), path.join(repository, ...folder), { recursive: true })
  const fromTest = compiler.command?.split(' ').find((word) => word.endsWith('.dll'))
  if (compiler.publish) publishIn(compiler.publish)
  else if (fromTest) publishIn('integration-tests/any-test', path.dirname(fromTest))
  else if (compiler.path?.endsWith('.dll')) publishIn(path.dirname(compiler.path))
  else if (compiler.path) {
    const file = path.join(repository, compiler.path)
    writeProgram(file, SCRIPTED_COMPILER)
    fs.copyFileSync(buildStandIn().runtimeDll, path.join(path.dirname(file), 'ghul-runtime.dll'))
  }
}
