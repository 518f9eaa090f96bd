import { Redactor } from '../../src/common/redactor.js'
import { splitLines } from '../../src/common/text.js'
import { type OptionSource, readSettings, type Settings } from '../../src/model/settings.js'

/** The settings that these inputs give, in a repository whose root is the working directory. */
export function settingsFrom(root: string, inputs: Record<string, string>): Settings {
  const source: OptionSource = ({ input, flag }) => {
    const name = input ?? flag?.slice(2) ?? ''
    return splitLines(inputs[name] ?? '').map((value) => ({ value, source: name }))
  }
  return readSettings(source, { root, workingDirectory: root }, new Redactor({}))
}
