import { splitWords } from '../../common/text.js'
import type { Target } from '../../model/target.js'
import type { Case } from '../case.js'
import type { Configuration } from '../configuration.js'
import type { Marker, TestFolder } from '../folder.js'
import type { TestSettings } from '../test-settings.js'

/** How one of a folder's cases is built, or why it cannot be. */
export type Plan = Pick<Case, 'target' | 'isVariant' | 'build' | 'flags' | 'isLibrary' | 'passedOver'>

/** What one value of the configuration's `build` makes of a folder. */
export interface Planner {
  /** The files that make a folder a test, the newest form last. */
  markers: Marker[]
  /** A project's relative paths need its copy to lie as deep as the folder does. */
  copies: 'inside' | 'beside'
  /** No plan means that the folder is no test of this run. */
  plan(test: TestFolder, settings: TestSettings, configuration: Configuration): Plan[]
  /** What is wrong with a case that is built in this way. */
  objection(test: Case): string | undefined
}

export const NO_SOURCES = "No source files found. Put a .ghul file in the test's own folder."

/** What tells the compiler a variant's target. */
export function targetFlags(target: Target, configuration: Configuration): string[] {
  return ['--target', target, ...splitWords(configuration.targets[target]?.flags ?? '')]
}
