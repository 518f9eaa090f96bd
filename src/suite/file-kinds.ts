// What each file in a test's folder is, and how each part of the runner treats it.
import { diffNameOf, FIXED_EXPECTATIONS, isExpectation, SNAPSHOTS } from '../snapshot/kinds.js'
import { MARKERS } from './folder.js'

/** `foreign` is what editors, systems and other tools leave. `data` is every other file. */
type FileKind = 'source' | 'input' | 'expectation' | 'generated' | 'foreign' | 'data'

export type FileTrait =
  /** The runner or the compiler reads it by this name, so a misspelt or uncommitted one draws a warning. */
  | 'read'
  /** Every run deletes it first. */
  | 'deleted'
  /** A variant's copy leaves it out, as ghul-test's does. This covers more names than are safe to delete. */
  | 'notCopied'
  /** Watch mode ignores its changes. */
  | 'notWatched'
  /** The searches for tests and for their dependencies do not enter it. */
  | 'notSearched'
  /** It is binary or output, so only a whole path in it is a dependency. */
  | 'notScanned'
  /** A new test does not get it from the template. */
  | 'notInherited'

export const RUN_INPUTS = ['run.in', 'run.session', 'run.args', 'run.check']
const INPUTS = [...MARKERS, ...RUN_INPUTS, 'tags', 'il.item', 'ignore-space', 'cultures', 'disabled']
const SNAPSHOT_FILES = Object.values(SNAPSHOTS).flatMap((kind) => [kind.actual, diffNameOf(kind)])

/** One name for each file that is `read`, to try a glob on. */
export const SAMPLE_READ_NAMES = [...INPUTS, ...FIXED_EXPECTATIONS, 'test.ghul', 'image.png.expected']

const STRAY_NAMES = [
  // Emacs's locks and automatic saves, and the backups of many editors.
  /^\.#|^#.*#$|~$/,
  // Vim, Kate, JetBrains, Chromium, GNOME and office programs.
  /^\..*\.sw[a-px]$|\.(sw[opx]|kate-swp|crswap)$|___jb_\w+___$|^(\.goutputstream-|\.~lock\.|~\$)/,
  // macOS.
  /^\._|^(\.DS_Store|\.AppleDouble|__MACOSX)$/,
  // Windows and WSL.
  /^(Thumbs\.db|ehthumbs\.db|desktop\.ini)$|[:\uf03a]Zone\.Identifier$/i,
  // KDE, NFS and FUSE.
  /^(\.directory|\.(nfs|fuse_hidden)[\da-f]{8,})$/
]

/** Whether an editor or a system left this file or folder. It is no part of a test, whatever its name ends in. */
export function isStray(name: string): boolean {
  return STRAY_NAMES.some((pattern) => pattern.test(name.replace(/\/$/, '')))
}

const BINARY_ENDINGS = ['exe', 'exe.mdb', 'wasm', 'mjs', 'externs.mjs', 'pdb', 'cells.json', 'runtimeconfig.json']
const RUN_OUTPUTS = joined(['run.'], ['out', 'err', 'exit', 'diff', 'err.diff', 'check.out*'])

function joined(starts: string[], ends: string[]): string[] {
  return starts.flatMap((start) => ends.map((end) => start + end))
}

/** A name in a list may end in `*`, as in .gitignore. Generated files are always listed, so that git can ignore them. */
type Names = string[] | RegExp | ((name: string) => boolean)

/** A folder's name ends in a slash. The first row that matches gives the kind, and every match adds its traits. */
const TABLE: [FileKind, Names, ...FileTrait[]][] = [
  ['source', /\.ghul$/, 'read'],
  ['expectation', isExpectation, 'read', 'notInherited'],

  ['input', INPUTS, 'read'],
  // Older releases of ghul-test would find a copy with these as another test. The compiler needs test.json there.
  ['input', ['ghulflags', 'targets'], 'notCopied'],
  ['input', /(proj|\.props|\.targets)$|^externs\.mjs$/],

  ['generated', SNAPSHOT_FILES, 'deleted'],
  ['generated', joined(['binary.', 'formatted.'], BINARY_ENDINGS), 'deleted'],
  [
    'generated',
    joined(['', 'formatted-'], [...joined(['compiler.'], ['out', 'trim', 'trim.out']), ...RUN_OUTPUTS]),
    'deleted'
  ],
  ['generated', ['err.grep', 'warn.grep', ...joined(['exception.'], ['grep', 'sort', 'diff'])], 'deleted'],
  ['generated', ['il.raw', 'il.res', 'il.err', 'il.tmp', 'out.il', 'format.err', '.build.rsp'], 'deleted'],
  // generated-files.ts deletes these two only under conditions.
  ['generated', ['failed'], 'notCopied'],
  ['generated', ['ghul-runtime.dll'], 'notInherited'],
  ['generated', ['.capture-*']],
  ['generated', ['bin/', 'obj/'], 'notSearched', 'notCopied', 'notInherited'],
  ['generated', ['.targets/', '.targets-*/'], 'notSearched'],
  ['generated', ['out/', 'formatted/'], 'notCopied'],

  ['foreign', ['node_modules/', '.git/'], 'notSearched'],
  // Vim makes and removes this file to see whether it can write to a folder.
  ['foreign', ['4913'], 'notWatched'],
  ['foreign', /^\..*\/$/, 'notCopied'],
  ['foreign', /^[.#]/],

  ['data', /^disabled/, 'notInherited'],
  ['data', /^(out\.il|binary\.[^/]*|formatted[^/]*)$/, 'notCopied'],
  ['data', /\.(out|err|grep|sort|diff|raw|wasm|exe|dll|pdb)$/, 'notCopied', 'notScanned'],
  ['data', /\.(exit|mjs)$/, 'notCopied'],
  ['data', /\.tmp$/, 'notCopied', 'notWatched'],
  ['data', /\.(expected|png)$/, 'notScanned']
]

function matches(names: Names, name: string): boolean {
  if (Array.isArray(names)) return names.some((listed) => listed === name || matchesWildcard(listed, name))
  return names instanceof RegExp ? names.test(name) : names(name)
}

function matchesWildcard(listed: string, name: string): boolean {
  const star = listed.indexOf('*')
  return star >= 0 && name.startsWith(listed.slice(0, star)) && name.endsWith('/') === listed.endsWith('/')
}

/** The name of everything that a run may leave in a test's folder. */
export function generatedNames(): string[] {
  return [...new Set(TABLE.flatMap(([kind, names]) => (kind === 'generated' && Array.isArray(names) ? names : [])))]
}

export function fileKindOf(name: string): FileKind {
  if (isStray(name)) return 'foreign'
  return TABLE.find(([, names]) => matches(names, name))?.[0] ?? 'data'
}

export function hasTrait(name: string, trait: FileTrait): boolean {
  if (isStray(name)) return trait !== 'read' && trait !== 'deleted'
  // A build needs these, even when they are named like its output.
  if (trait === 'notCopied' && (fileKindOf(name) === 'source' || name === 'externs.mjs')) return false
  return TABLE.some(([, names, ...traits]) => traits.includes(trait) && matches(names, name))
}

/** Whether a file is a source, an input or an expectation. */
export function definesTest(name: string): boolean {
  return ['source', 'input', 'expectation'].includes(fileKindOf(name))
}
