import { targetNamedIn } from '../test-settings.js'
import { NO_SOURCES, type Planner, targetFlags } from './planner.js'

export const compilerPlanner: Planner = {
  markers: ['ghulflags', 'test.json'],
  copies: 'inside',
  plan: (_, { flags, variants }, configuration) => {
    const shared = { build: { by: 'compiler' }, isLibrary: flags.includes('--library') } as const
    if (variants.length === 0) return [{ ...shared, target: targetNamedIn(flags), isVariant: false, flags }]
    return variants.map((target) => ({
      ...shared,
      target,
      isVariant: true,
      flags: [...flags, ...targetFlags(target, configuration)]
    }))
  },
  objection: ({ sources }) => (sources.length === 0 ? NO_SOURCES : undefined)
}
