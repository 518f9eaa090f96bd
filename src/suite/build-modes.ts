// What each value of the configuration's `build` makes of a test's folder.
import * as v from 'valibot'
import { readJson } from '../common/json.js'
import { splitWords } from '../common/text.js'
import { type Target, TARGETS } from '../model/target.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects } from './case.js'
import type { Configuration } from './configuration.js'
import { COMPILER_MARKERS, fileIn, type Marker, type TestFolder } from './folder.js'
import { MALFORMED, optionsNamedIn, readProject } from './project-file.js'
import { targetNamedIn, type TestSettings } from './test-settings.js'

/** How one case is built, or why it is left out. */
type CaseBuild = Pick<Case, 'target' | 'isVariant' | 'build' | 'flags' | 'isLibrary' | 'leftOutReason'>

export interface BuildMode {
  /** The files that make a folder a test, the newest form last. */
  markers: Marker[]
  /** Where a variant's copy goes. A project's goes beside the test, so that its relative paths still work. */
  copies: 'inside' | 'beside'
  /** One entry for each case. It is empty if the folder is not a test in this mode. */
  buildsOf(test: TestFolder, settings: TestSettings, configuration: Configuration): CaseBuild[]
  whyInvalid(test: Case): string | undefined
}

const NO_SOURCES = "No source files found. Put a .ghul file in the test's own folder."

function targetFlags(target: Target, configuration: Configuration): string[] {
  return ['--target', target, ...splitWords(configuration.targets[target]?.flags ?? '')]
}

const compilerMode: BuildMode = {
  markers: COMPILER_MARKERS,
  copies: 'inside',
  buildsOf: (_, { flags, variants }, configuration) => {
    const shared = { build: { by: 'compiler' }, isLibrary: flags.includes('--library') } as const
    if (variants.length === 0) return [{ ...shared, target: targetNamedIn(flags), isVariant: false, flags }]
    return variants.map((target) => ({
      ...shared,
      target,
      isVariant: true,
      flags: [...flags, ...targetFlags(target, configuration)]
    }))
  },
  whyInvalid: ({ sources }) => (sources.length === 0 ? NO_SOURCES : undefined)
}

/** MSBuild builds only for dotnet, so other targets are always built directly. */
function projectMode(preferred: 'msbuild' | 'direct'): BuildMode {
  return {
    markers: COMPILER_MARKERS,
    copies: 'beside',
    buildsOf: (test, { flags, variants }, configuration) => {
      const named = targetNamedIn([...optionsNamedIn(test), ...flags])
      const buildFor = (target: Target, isVariant: boolean): CaseBuild => {
        const byMsbuild: CaseBuild = {
          target,
          isVariant,
          flags,
          isLibrary: flags.includes('--library'),
          build: { by: 'msbuild' }
        }
        if (named !== 'dotnet' && named !== target)
          return { ...byMsbuild, leftOutReason: `the project's own options build it for ${named}` }
        if (target === 'dotnet' && preferred === 'msbuild') return byMsbuild
        const packages = isVariant
          ? (configuration.targets[target]?.libraries.flatMap((library) => library.package ?? []) ?? [])
          : []
        const project = flags.length > 0 ? 'the test has flags' : readProject(test, target, packages)
        const needsTargetFlags = isVariant && target !== 'dotnet'
        if (typeof project !== 'string') {
          return {
            ...byMsbuild,
            build: { by: 'direct', project },
            flags: needsTargetFlags ? targetFlags(target, configuration) : []
          }
        }
        const fallback: CaseBuild = { ...byMsbuild, build: { by: 'msbuild', fallback: project } }
        if (target === named) return fallback
        // MSBuild would fail on it too, so leaving it out would hide a broken test.
        if (project === MALFORMED) throw new Error(`The test cannot be built for ${target}: ${project}. Mend it.`)
        return { ...fallback, leftOutReason: `only MSBuild can build the project, and not for ${target}: ${project}` }
      }
      return variants.length > 0 ? variants.map((target) => buildFor(target, true)) : [buildFor(named, false)]
    },
    whyInvalid: (test) => {
      if (test.sources.length === 0) return NO_SOURCES
      return expects(test, SNAPSHOTS.format.expected)
        ? 'format.expected is not supported in an MSBuild test. Remove it, or build the test with the compiler.'
        : undefined
    }
  }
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
  buildsOf: (test, { flags, variants }, configuration) => {
    const { name, kind = '', targets } = readJson(fileIn(test, MANIFEST), manifestSchema, MANIFEST)
    if (CONTAINERS.includes(kind)) return []
    if (!name || /[/\\]/.test(name)) throw new Error(`${MANIFEST} needs a name, with no slash in it.`)
    const [first = 'wasm'] = targets
    const isListed = (target: Target): boolean => target === first || targets.includes(target)
    const shared = {
      build: { by: 'ghul-cli', name, command: splitWords(configuration.ghul) },
      flags,
      isLibrary: kind === 'library' || flags.includes('--library')
    } satisfies Partial<CaseBuild>
    const only = flags.includes('--target') ? targetNamedIn(flags) : (configuration.ghul_target ?? first)
    const isVariant = variants.length > 0
    return (isVariant ? variants : [only]).map((target) => ({
      ...shared,
      target,
      isVariant,
      leftOutReason: isListed(target) ? undefined : `the project does not list the target ${target}`
    }))
  },
  whyInvalid: (test) => {
    const unsupported = [SNAPSHOTS.format.expected, SNAPSHOTS.il.expected].find((name) => expects(test, name))
    return (
      unsupported &&
      `${unsupported} is not supported in a ghul-cli test. Remove it, or build the test with the compiler.`
    )
  }
}

const BUILD_MODES: Record<Configuration['build'], BuildMode> = {
  compiler: compilerMode,
  msbuild: projectMode('msbuild'),
  direct: projectMode('direct'),
  'ghul-cli': ghulCliMode
}

export function buildModeFor(configuration: Configuration, useDotnetBuild: boolean): BuildMode {
  return BUILD_MODES[useDotnetBuild ? 'msbuild' : configuration.build]
}
