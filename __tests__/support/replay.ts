import { scriptTools, type ScriptTools } from './script-tools.js'

/**
 * Inputs for a compiler and programs that answer for each test below `tested` with the expectations of the
 * folder at the same place below `recordings`. A `run.session` or a `run.check` cannot be replayed.
 * They are started thousands of times, and `sh` starts far sooner than Node. On Windows it comes with Git.
 */
export function replay(tested: string, recordings = tested): ScriptTools {
  return scriptTools('sh', (name) => `replay/${name}.sh`, tested, recordings)
}
