import * as v from 'valibot'
import { readJson } from '../../common/json.js'
import { splitWords } from '../../common/text.js'
import { type Target, TARGETS } from '../../model/target.js'
import { SNAPSHOTS } from '../../snapshot/kinds.js'
import { expects } from '../case.js'
import { fileIn } from '../folder.js'
import { targetNamedIn } from '../test-settings.js'
import type { Plan, Planner } from './planner.js'

const MANIFEST = 'ghul-project.json'

const manifestSchema = v.object({
  name: v.optional(v.string()),
  kind: v.optional(v.string()),
  targets: v.optional(v.array(v.picklist(TARGETS)), [])
})

/** These own no program. The projects below them are the tests. */
const CONTAINERS = ['workspace', 'collection']

export const ghulCliPlanner: Planner = {
  markers: [MANIFEST],
  copies: 'beside',
  plan: (test, { flags, variants }, configuration) => {
    const { name, kind = '', targets } = readJson(fileIn(test, MANIFEST), manifestSchema, MANIFEST)
    if (CONTAINERS.includes(kind)) return []
    if (!name || /[/\\]/.test(name)) throw new Error(`${MANIFEST} needs a name, with no slash in it.`)
    const [first = 'wasm'] = targets
    const isListed = (target: Target): boolean => target === first || targets.includes(target)
    const shared = {
      build: { by: 'ghul-cli', name, command: splitWords(configuration.ghul) },
      flags,
      isLibrary: kind === 'library' || flags.includes('--library')
    } satisfies Partial<Plan>
    const only = flags.includes('--target') ? targetNamedIn(flags) : (configuration.ghul_target ?? first)
    const isVariant = variants.length > 0
    return (isVariant ? variants : [only]).map((target) => ({
      ...shared,
      target,
      isVariant,
      passedOver: isListed(target) ? undefined : `the project does not list the target ${target}`
    }))
  },
  objection: (test) => {
    const unsupported = [SNAPSHOTS.format.expected, SNAPSHOTS.il.expected].find((name) => expects(test, name))
    return (
      unsupported &&
      `${unsupported} is not supported in a ghul-cli test. Remove it, or build the test with the compiler.`
    )
  }
}
