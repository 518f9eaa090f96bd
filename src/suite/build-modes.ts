// What each value of the configuration's `build` makes of a test's folder.
import * as v from 'valibot'
import { readJson } from '../common/json.js'
import { splitWords } from '../common/text.js'
import { type Target, TARGETS } from '../model/target.js'
import { type SnapshotKind, SNAPSHOTS } from '../snapshot/kinds.js'
import type { Case } from './case.js'
import type { Configuration } from './configuration.js'
import { COMPILER_MARKERS, fileIn, type Marker, type TestFolder } from './folder.js'
import { MALFORMED, optionsNamedIn, readProject } from './project-file.js'
import { targetNamedIn, type TestSettings } from './test-settings.js'

/** How one case is built, or why it is left out. By default it has the test's own flags. */
type CaseBuild = Pick<Case, 'target' | 'build'> & Partial<Pick<Case, 'flags' | 'isLibrary' | 'leftOutReason'>>

export interface BuildMode {
  /** The files that make a folder a test, the newest form last. */
  markers: Marker[]
  /** Where a variant's copy goes. A project's goes beside the test, so that its relative paths still work. */
  copies: 'inside' | 'beside'
  /** The snapshots that such a test cannot have, and how the error names the test. */
  unsupported?: { snapshots: SnapshotKind[]; test: string }
  /** One entry for each case. It is empty if the folder is not a test in this mode. */
  buildsOf(test: TestFolder, settings: TestSettings, configuration: Configuration): CaseBuild[]
}

function targetFlags(target: Target, configuration: Configuration): string[] {
  return ['--target', target, ...splitWords(configuration.targets[target]?.flags ?? '')]
}

function compilerBuilds(_: TestFolder, { flags, variants }: TestSettings, configuration: Configuration): CaseBuild[] {
  const build = { by: 'compiler' } as const
  if (variants.length === 0) return [{ target: targetNamedIn(flags), build }]
  return variants.map((target) => ({ target, build, flags: [...flags, ...targetFlags(target, configuration)] }))
}

/** MSBuild builds only for dotnet, so other targets are always built directly. */
function projectMode(preferred: 'msbuild' | 'direct'): BuildMode {
  const buildsOf: BuildMode['buildsOf'] = (test, { flags, variants }, configuration) => {
    const named = targetNamedIn([...optionsNamedIn(test), ...flags])
    const isVariant = variants.length > 0
    return (isVariant ? variants : [named]).map((target): CaseBuild => {
      if (named !== 'dotnet' && named !== target)
        return { target, build: { by: 'msbuild' }, leftOutReason: `the project's own options build it for ${named}` }
      if (target === 'dotnet' && preferred === 'msbuild') return { target, build: { by: 'msbuild' } }

      const getsTargetSettings = isVariant && target !== 'dotnet'
      const libraries = getsTargetSettings ? configuration.targets[target]?.libraries : []
      const project = flags.length > 0 ? 'the test has flags' : readProject(test, target, libraries)
      if (typeof project !== 'string') {
        const flags = getsTargetSettings ? targetFlags(target, configuration) : []
        return { target, build: { by: 'direct', project }, flags }
      }
      const build = { by: 'msbuild', fallback: project } as const
      if (target === named) return { target, build }
      // MSBuild would fail on it too, so leaving it out would hide a broken test.
      if (project === MALFORMED) throw new Error(`The test cannot be built for ${target}: ${project}. Mend it.`)
      return { target, build, leftOutReason: `only MSBuild can build the project, and not for ${target}: ${project}` }
    })
  }
  const unsupported = { snapshots: [SNAPSHOTS.format], test: 'an MSBuild test' }
  return { markers: COMPILER_MARKERS, copies: 'beside', unsupported, buildsOf }
}

const MANIFEST = 'ghul-project.json'

const manifestSchema = v.object({
  name: v.optional(v.string()),
  kind: v.optional(v.string()),
  targets: v.optional(v.array(v.picklist(TARGETS)), [])
})

/** These kinds of project have no program. The projects below them are the tests. */
const CONTAINERS = ['workspace', 'collection']

const ghulCliMode: BuildMode = {
  markers: [MANIFEST],
  copies: 'beside',
  unsupported: { snapshots: [SNAPSHOTS.format, SNAPSHOTS.il], test: 'a ghul-cli test' },
  buildsOf: (test, { flags, variants }, configuration) => {
    const { name, kind = '', targets } = readJson(fileIn(test, MANIFEST), manifestSchema, MANIFEST)
    if (CONTAINERS.includes(kind)) return []
    if (!name || /[/\\]/.test(name)) throw new Error(`${MANIFEST} needs a name, with no slash in it.`)
    const [first = 'wasm'] = targets
    const only = flags.includes('--target') ? targetNamedIn(flags) : (configuration.ghul_target ?? first)
    return (variants.length > 0 ? variants : [only]).map((target) => ({
      target,
      build: { by: 'ghul-cli', name, command: splitWords(configuration.ghul) },
      isLibrary: kind === 'library' || flags.includes('--library'),
      leftOutReason: [first, ...targets].includes(target) ? undefined : `the project does not list the target ${target}`
    }))
  }
}

const BUILD_MODES: Record<Configuration['build'], BuildMode> = {
  compiler: { markers: COMPILER_MARKERS, copies: 'inside', buildsOf: compilerBuilds },
  msbuild: projectMode('msbuild'),
  direct: projectMode('direct'),
  'ghul-cli': ghulCliMode
}

export function buildModeFor(configuration: Configuration, useDotnetBuild: boolean): BuildMode {
  return BUILD_MODES[useDotnetBuild ? 'msbuild' : configuration.build]
}
