import { nodeTools, type NodeTools } from './node-tools.js'

/**
 * Inputs for a compiler and programs that answer for each test below `tested` with the expectations of the
 * folder at the same place below `recordings`. A `run.session` or a `run.check` cannot be replayed.
 */
export function replay(tested: string, recordings = tested): NodeTools {
  return nodeTools('replay', tested, recordings)
}
