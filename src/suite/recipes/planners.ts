import type { Configuration } from '../configuration.js'
import { compilerPlanner } from './compiler.js'
import { ghulCliPlanner } from './ghul-cli.js'
import type { Planner } from './planner.js'
import { projectPlanner } from './project.js'

const PLANNERS: Record<Configuration['build'], Planner> = {
  compiler: compilerPlanner,
  msbuild: projectPlanner('msbuild'),
  direct: projectPlanner('direct'),
  'ghul-cli': ghulCliPlanner
}

export function plannerFor(configuration: Configuration, useDotnetBuild: boolean): Planner {
  return PLANNERS[useDotnetBuild ? 'msbuild' : configuration.build]
}
