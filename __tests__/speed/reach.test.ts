import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { readConfiguration } from '../../src/suite/configuration.js'
import { selectTests } from '../../src/suite/select.js'
import { settingsFrom } from '../model/given.js'
import { commit, type Files, git, scratchRepository, under, writeFiles } from '../support/scratch.js'
import { testsAt } from '../suite/folders.js'

const DATA = 't/owner/data.txt'
const GUIDE = 'docs/guide.md'
const ghul = (text: string) => ({ 'test.ghul': text })

/** By name: a file that the test reads, and the test's files. CHECKOUT stands for the repository's path. */
const READERS: Record<string, [string, Files]> = {
  'from the working directory': [DATA, { 'src/main.ghul': 'read("../owner/data.txt")' }],
  "from the file's folder": [DATA, { 'src/a.props': '<A Include="../../owner/data.txt" />' }],
  "from a variant's copy": [DATA, { targets: 'dotnet', ...ghul('read("../../../../owner/data.txt")') }],
  'after a dot': [DATA, ghul('list("./..")')],
  'through a subfolder': [DATA, ghul('read("sub/../../owner/data.txt")')],
  'with doubled backslashes': [DATA, ghul('read("..\\\\owner\\\\data.txt")')],
  'with single backslashes': [DATA, { 'run.args': '..\\owner\\data.txt' }],
  'after an escaped line break': [GUIDE, ghul('"a\\n../../docs/guide.md\\n"')],
  absolutely: [GUIDE, ghul('read("CHECKOUT/docs/guide.md")')],
  'after an MSBuild property': [DATA, { 'a.props': '<Up>$(MSBuildThisFileDirectory)..</Up>' }],
  'after an unknown property': [GUIDE, { 'a.props': '<A Include="$(Root)docs/guide.md" />' }],
  'after an interpolation': [GUIDE, ghul('read("{root}/docs/guide.md")')],
  'in pieces': [GUIDE, ghul('Path.combine("..", "..", "docs", "guide.md")')],
  'by adding to a string': [DATA, ghul('read("../own" + "er/data.txt")')],
  'by a call': [GUIDE, ghul('Directory.get_parent(here)')],
  'with JSON escapes': [DATA, { 'a.json': '"\\u002e\\u002e\\/owner\\/data.txt"' }],
  'with XML escapes': [DATA, { 'a.xml': '<a b="&#46;&#x2e;&#47;owner/data.txt"/>' }],
  'in a response file': [DATA, { ghulflags: '@../lists/a.rsp' }],
  'beside a response file': ['t/lists/b.txt', { ghulflags: '@../lists/a.rsp' }],
  'joined to an option': [DATA, { ghulflags: '-I../owner' }],
  'in UTF-16': [DATA, { 'a.txt': Buffer.from('\ufeff../owner/data.txt', 'utf16le') }],
  'in UTF-16 with no mark': [DATA, { 'a.dll': Buffer.from('../owner/data.txt', 'utf16le') }],
  'in a large file': [DATA, { 'a.txt': `${' '.repeat(4_200_000)}../owner/data.txt` }],
  'in a file named like output': [DATA, { 'paths.out': '../owner/data.txt' }],
  'in a folder that is not searched': [DATA, { 'run.check': 'sh bin/a.sh', 'bin/a.sh': 'cat ../owner/data.txt' }],
  'in another letter case': [DATA, ghul('read("../Owner/DATA.txt")')],
  'in a script': [GUIDE, { 'run.check': 'cd ..; cd ..; cat docs/guide.md' }],
  'in a command': [DATA, ghul('run("diff ../lists/b.txt ../owner/data.txt")')],
  'as a dependency': [DATA, { 'lib/ghul-project.json': '{"dependencies":{"a":{"path":"../../owner"}}}' }],
  'through two links': [GUIDE, ghul('read("../lists/first/guide.md")')],
  'through a link that moves': ['t/lists/second', ghul('read("../lists/first/guide.md")')],
  'that git ignores': ['t/lists/b.txt', ghul('read("../../built/a.txt")')]
}

const RANGES = `for i in 0..10 do od; for i in 0 .. n do od; (a)..(b); s[1..]; "{0 .. 3}"; "wait..."; // and so on ..`
const OTHERS = {
  ...testsAt('t/owner', 't/lists', 't/ranges'),
  't/ranges/test.ghul': RANGES,
  't/ranges/err.expected': "test.ghul: 1,1..1,5: error: expected '..' or ...",
  't/lists/a.rsp': '../owner/data.txt b.txt',
  't/lists/b.txt': '',
  'built/a.txt': '',
  '.gitignore': 'built',
  [DATA]: '',
  [GUIDE]: ''
}

async function reached(root: string, change: () => void): Promise<string[]> {
  change()
  const settings = settingsFrom(root, { tests: 't', 'only-changed': 'true' })
  const { tests, changedSince } = await selectTests(settings, readConfiguration(root, undefined))
  git(root, 'checkout', '.')
  return changedSince === undefined ? ['everything'] : tests.map((test) => test.path.slice(2))
}

describe('a change reaches the test that names the file', () => {
  const byFile: Record<string, string[]> = {}
  beforeAll(async () => {
    const root = scratchRepository(OTHERS)
    for (const [name, [, files]] of Object.entries(READERS)) {
      const own = Object.entries(files).map(([file, text]) => [
        file,
        typeof text === 'string' ? text.replace('CHECKOUT', root) : text
      ])
      writeFiles(root, { ...testsAt(`t/${name}`), ...under(`t/${name}`, Object.fromEntries(own)) })
    }
    const second = path.join(root, 't/lists/second')
    fs.symlinkSync('second', path.join(root, 't/lists/first'), 'dir')
    fs.symlinkSync('../../docs', second, 'dir')
    commit(root)
    for (const file of [DATA, GUIDE, 't/lists/b.txt'])
      byFile[file] = await reached(root, () => writeFiles(root, { [file]: 'new' }))
    byFile['t/lists/second'] = await reached(root, () => {
      fs.unlinkSync(second)
      fs.symlinkSync('../owner', second, 'dir')
    })
  })

  it.for(Object.entries(READERS))('%s', ([name, [file]]) => expect(byFile[file]).toContain(name))

  it('but not one that has ranges, or names another file', () => {
    expect(Object.values(byFile).flat()).not.toContain('ranges')
    expect(byFile[GUIDE]).not.toContain('from the working directory')
  })
})

it.for<[object, string, string[]]>([
  [{ flags: '../../docs/guide.md' }, GUIDE, ['a', 'owner']],
  [{ targets: { dotnet: { flags: '../owner/data.txt' } } }, DATA, ['a', 'owner']],
  [{ compiler: { command: 'sh t/owner/data.txt' } }, DATA, ['everything']],
  [{ targets: { wasm: { libraries: [{ name: 'a', root: '.', sources: 't/**/*.txt' }] } } }, DATA, ['everything']],
  [{}, DATA, ['owner']]
])('the configuration %j lets %s reach %j', async ([keys, file, tests]) => {
  const configuration = JSON.stringify({ default: 'a', configurations: { a: keys } })
  const root = scratchRepository({
    ...testsAt('t/a', 't/owner'),
    [DATA]: '',
    [GUIDE]: '',
    'ghul-test.json': configuration
  })
  expect(await reached(root, () => writeFiles(root, { [file]: 'new' }))).toEqual(tests)
})

it('a submodule that moves reaches the tests that name a file in it', async () => {
  const root = scratchRepository({ ...testsAt('t/a', 't/b', 't/owner'), 't/a/run.args': '../owner/module/a.txt' })
  const module = path.join(root, 't/owner/module')
  git(root, 'clone', scratchRepository({ 'a.txt': '' }), module)
  commit(root)
  expect(await reached(root, () => commit(module, { 'a.txt': 'new' }))).toEqual(['a', 'owner'])
})
