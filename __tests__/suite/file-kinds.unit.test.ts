import { expect, it } from 'vitest'
import { fileKindOf, type FileTrait, hasTrait } from '../../src/suite/file-kinds.js'

const TRAITS: FileTrait[] = ['read', 'deleted', 'notCopied', 'notWatched', 'notSearched', 'notScanned', 'notInherited']

it.each([
  ['test.ghul binary.ghul formatted.ghul', 'source', 'read'],
  ['run.expected err.wasm.expected a.png.expected', 'expectation', 'read notScanned notInherited'],
  ['run.in run.check tags ghul-project.json test.json', 'input', 'read'],
  ['ghulflags', 'input', 'read notCopied'],
  ['disabled', 'input', 'read notInherited'],
  ['targets', 'input', 'notCopied'],
  ['a.ghulproj Directory.Build.props externs.mjs', 'input', ''],
  ['run.out err.sort il.diff binary.exe compiler.out formatted-run.err', 'generated', 'deleted notCopied notScanned'],
  ['run.exit out.il binary.mjs binary.runtimeconfig.json', 'generated', 'deleted notCopied'],
  ['il.res .build.rsp', 'generated', 'deleted'],
  ['failed out/ formatted/', 'generated', 'notCopied'],
  ['ghul-runtime.dll', 'generated', 'notCopied notScanned notInherited'],
  ['bin/ obj/', 'generated', 'notCopied notSearched notInherited'],
  ['.targets/ .targets-a-wasm/', 'generated', 'notCopied notSearched'],
  ['.capture-1', 'generated', ''],
  ['node_modules/', 'foreign', 'notSearched'],
  ['.git/', 'foreign', 'notCopied notSearched'],
  ['.vscode/', 'foreign', 'notCopied'],
  ...[
    '.#test.ghul #test.ghul# test.ghul~ disabled~ .test.ghul.swp .test.ghul.swn test.ghul___jb_tmp___ ~$notes.txt',
    '._test.ghul ._a.png.expected ._a.ghulproj .DS_Store __MACOSX/ Thumbs.db Desktop.ini test.ghul:Zone.Identifier',
    '.nfs000000000123abcd .goutputstream-A1B2C3'
  ].map((names) => [names, 'foreign', 'notCopied notWatched notSearched notScanned notInherited']),
  ['4913', 'foreign', 'notWatched'],
  ['.gitignore', 'foreign', ''],
  ['golden.out library.dll', 'data', 'notCopied notScanned'],
  ['binary.txt formatted-input.txt helper.mjs', 'data', 'notCopied'],
  ['a.tmp', 'data', 'notCopied notWatched'],
  ['a.png other.expected', 'data', 'notScanned'],
  ['disabled-on-windows', 'data', 'notInherited'],
  ['notes.txt film.swf compiler out fixture/ binary.data/ failed/', 'data', '']
])('%s: %s, %s', (names, kind, traits) => {
  for (const name of names.split(' ')) {
    const actual = TRAITS.filter((trait) => hasTrait(name, trait)).join(' ')
    expect([name, fileKindOf(name), actual]).toEqual([name, kind, traits])
  }
})
