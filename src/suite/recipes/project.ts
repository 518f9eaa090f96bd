import type { Target } from '../../model/target.js'
import { SNAPSHOTS } from '../../snapshot/kinds.js'
import { expects } from '../case.js'
import { targetNamedIn } from '../test-settings.js'
import { optionsNamedIn } from './msbuild-xml.js'
import { NO_SOURCES, type Plan, type Planner, targetFlags } from './planner.js'
import { MALFORMED, readProject } from './project-file.js'

/** MSBuild builds only for dotnet, so a project's other targets are built directly under either preference. */
export function projectPlanner(preferred: 'msbuild' | 'direct'): Planner {
  return {
    markers: ['ghulflags', 'test.json'],
    copies: 'beside',
    plan: (test, { flags, variants }, configuration) => {
      const named = targetNamedIn([...optionsNamedIn(test), ...flags])
      const planFor = (target: Target, isVariant: boolean): Plan => {
        const byMsbuild: Plan = {
          target,
          isVariant,
          flags,
          isLibrary: flags.includes('--library'),
          build: { by: 'msbuild' }
        }
        if (named !== 'dotnet' && named !== target)
          return { ...byMsbuild, passedOver: `the project's own options build it for ${named}` }
        if (target === 'dotnet' && preferred === 'msbuild') return byMsbuild
        const packages = isVariant
          ? (configuration.targets[target]?.libraries.flatMap((library) => library.package ?? []) ?? [])
          : []
        const project = flags.length > 0 ? 'the test has flags' : readProject(test, target, packages)
        const isToldTarget = isVariant && target !== 'dotnet'
        if (typeof project !== 'string') {
          return {
            ...byMsbuild,
            build: { by: 'direct', project },
            flags: isToldTarget ? targetFlags(target, configuration) : []
          }
        }
        const fallback: Plan = { ...byMsbuild, build: { by: 'msbuild', fallback: project } }
        if (target === named) return fallback
        // MSBuild would fail on it too, so passing it over would hide a broken test.
        if (project === MALFORMED) throw new Error(`The test cannot be built for ${target}: ${project}. Mend it.`)
        return { ...fallback, passedOver: `only MSBuild can build the project, and not for ${target}: ${project}` }
      }
      return variants.length > 0 ? variants.map((target) => planFor(target, true)) : [planFor(named, false)]
    },
    objection: (test) => {
      if (test.sources.length === 0) return NO_SOURCES
      return expects(test, SNAPSHOTS.format.expected)
        ? 'format.expected is not supported in an MSBuild test. Remove it, or build the test with the compiler.'
        : undefined
    }
  }
}
