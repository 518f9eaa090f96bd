import { Redactor } from '../../src/common/redactor.js'
import { splitLines } from '../../src/common/text.js'
import { readSettings, type Settings } from '../../src/model/settings.js'

/** The settings that these inputs give, in a repository whose root is the working directory. */
export function settingsFrom(root: string, inputs: Record<string, string>): Settings {
  return readSettings(
    {
      text: (name) => (inputs[name] ? { value: inputs[name], source: name } : undefined),
      list: (name) => splitLines(inputs[name] ?? ''),
      flag: (name) => inputs[name] === 'true'
    },
    root,
    root,
    new Redactor({})
  )
}
