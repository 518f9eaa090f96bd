// Random failing suites, each with the bytes that accepting its changes must write. Nothing here asks the product.
import type { Files } from '../../support/scratch.js'
import { png } from '../../support/scripted.js'
import { repositoryWith, settings, SUITE } from '../../targets/support.js'
import type { Choices } from '../choices.js'

/** A group as report.json lists it. */
export interface ListedGroup {
  id: string
  tests: string[]
}

/** Files that are written together, once every group that `isOwner` picks is accepted. Null deletes. */
interface Write {
  isOwner: (group: ListedGroup) => boolean
  owners: number
  files: Record<string, string | Buffer | null>
}

interface Part {
  tests: Record<string, Files>
  writes: Write[]
}

const lists = (name: string) => (group: ListedGroup) => group.tests.includes(`${SUITE}/${name}`)
const write = (name: string, files: Write['files'], owners = 1): Write => ({ isOwner: lists(name), owners, files })
const warning = (text: string) => `test.ghul: 1,1..1,2: warn: ${text}\n`
const BOTH_TARGETS = settings({ build_targets: ['dotnet', 'wasm'] })

/** `word` gives a text that no other call gives, so that only the changes that are meant to share a group do. */
const PARTS: Record<string, (word: () => string, choices: Choices) => Part> = {
  'a test inside another': (word, choices) => {
    const [outer, inner, end] = [word(), word(), choices.one(['\n', '\r\n'])]
    return {
      tests: {
        outer: { source: `print ${outer}`, 'run.expected': `old${end}` },
        'outer/inner': { source: `print ${inner}`, 'run.expected': 'old\n' }
      },
      writes: [
        write('outer', { 'outer/run.expected': outer + end }),
        write('outer/inner', { 'outer/inner/run.expected': `${inner}\n` })
      ]
    }
  },
  'two targets that change in two ways': (word) => {
    const [dotnet, wasm] = [word(), word()]
    const source = `if dotnet print ${dotnet}\nif wasm print ${wasm}`
    return {
      tests: { split: { ...BOTH_TARGETS, source, 'run.expected': 'old\n', 'run.wasm.expected': 'older\n' } },
      writes: [
        write('split[dotnet]', { 'split/run.expected': `${dotnet}\n` }),
        write('split[wasm]', { 'split/run.wasm.expected': `${wasm}\n` })
      ]
    }
  },
  'one target that leaves a shared file': (word, choices) => {
    const [text, target] = [word(), choices.one(['dotnet', 'wasm'])]
    const source = `if ${target} print ${text}\nif not.${target} print old`
    return {
      tests: { leaves: { ...BOTH_TARGETS, source, 'run.expected': 'old\n' } },
      writes: [write(`leaves[${target}]`, { [`leaves/run.${target}.expected`]: `${text}\n` })]
    }
  },
  'a file in two groups, beside a file whose group another test shares': (word) => {
    const [text, messages] = [word(), ['[a] first thing', '[b] quite another matter']]
    const warnings = messages.map((message) => `warn 1,1..1,2 ${message}\n`).join('')
    const prints = { source: `print ${text}`, 'run.expected': 'old\n' }
    const isWarning = (group: ListedGroup) => lists('two')(group) && !lists('twin')(group)
    return {
      tests: { twin: prints, two: { ...prints, source: warnings + prints.source } },
      writes: [
        write('twin', { 'twin/run.expected': `${text}\n`, 'two/run.expected': `${text}\n` }),
        { isOwner: isWarning, owners: 2, files: { 'two/warn.expected': messages.map(warning).join('') } }
      ]
    }
  },
  'a warning that is gone': (word) => ({
    tests: { quiet: { source: '', 'warn.expected': warning(word()) } },
    writes: [write('quiet', { 'quiet/warn.expected': null })]
  }),
  'a build that no longer fails': () => ({
    tests: { builds: { source: '', 'fail.expected': '' } },
    writes: [write('builds', { 'builds/fail.expected': null })]
  }),
  'an image': (_, choices) => {
    const colour = choices.integer(0x100000, 0xffffff).toString(16)
    return {
      tests: { draws: { source: `png a.png ${colour}`, 'a.png.expected': png('000000') } },
      writes: [write('draws', { 'draws/a.png.expected': png(colour) })]
    }
  },
  'a crash, which nothing accepts': (word, choices) => ({
    tests: {
      crashes: { source: `print ${word()}\n${choices.one(['crash', 'build exit 9'])}`, 'run.expected': 'old\n' }
    },
    writes: []
  })
}

export function failingSuite(choices: Choices) {
  let words = 0
  const word = () => `${choices.one(['new', 'ghūl', 'a <b> & `c`'])} ${++words}`
  const parts = Object.values(PARTS).map((part) => part(word, choices))
  const tests = Object.assign({}, ...parts.map((part) => part.tests))
  return { repository: repositoryWith({}, tests), writes: parts.flatMap((part) => part.writes) }
}

/** The repository's files, as `snapshot` reads them, once the `chosen` of these groups are accepted. */
export function filesAfter(
  before: Record<string, string>,
  writes: Write[],
  groups: ListedGroup[],
  chosen: ListedGroup[]
) {
  const after = { ...before }
  const due = writes.filter(({ isOwner }) => groups.filter(isOwner).every((group) => chosen.includes(group)))
  for (const [name, content] of due.flatMap(({ files }) => Object.entries(files))) {
    if (content === null) delete after[`${SUITE}/${name}`]
    else after[`${SUITE}/${name}`] = Buffer.from(content).toString('latin1')
  }
  return after
}
