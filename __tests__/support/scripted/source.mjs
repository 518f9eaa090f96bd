/* global process */
const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

const LINE = /^\s*((?:(?:once|again|served|cold|if \S+) )*)(?:(build|format) )?(\S*) ?(.*)$/s

/** The steps of a source that apply to a build. `symbols` are its target, its defines, and `served` or `cold`. */
export function readSteps(file, symbols) {
  const holds = (condition) => symbols.includes(condition.replace(/^not\./, '')) !== condition.startsWith('not.')
  return fs
    .readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .flatMap((source, index) => {
      const [, prefixes, phase, name, text] = LINE.exec(source)
      const conditions = prefixes.match(/\S+/g)?.filter((word) => word !== 'if') ?? []
      const when = conditions.find((word) => word === 'once' || word === 'again')
      if (name === '' || name.startsWith('//') || !conditions.every((word) => word === when || holds(word))) return []
      const line = index + 1
      const span = `${line},${source.search(/\S/) + 1}..${line},${source.length + 1}`
      return [{ file, path: path.resolve(file), line, when, phase, name, text, span }]
    })
}

const ENDS_NAMESPACE = /^(test\.json|ghul-project\.json|ghul\.json|.*\.ghulproj)$/

/** The namespace that the real compiler gives a source that declares none: its folders up to a project's, then its name. */
export function namespaceOf(file) {
  const parts = [path.parse(file).name]
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    parts.unshift(path.basename(folder))
    if (folder === path.dirname(folder) || fs.readdirSync(folder).some((name) => ENDS_NAMESPACE.test(name))) break
  }
  const kept = (part) => [...part.replace(/[-.]/g, '_')].filter((each) => /[\p{L}\p{Nd}_]/u.test(each)).join('')
  return parts.map((part) => (/^(\p{L}|$)/u.test(kept(part)) ? '' : '`') + kept(part)).join('__')
}
