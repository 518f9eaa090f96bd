import { memoise } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile, isFolder } from '../common/files.js'
import { readLocalTree, type TreeEntry, tryGit } from '../common/git.js'
import { JsonError } from '../common/json.js'
import { findCheckout, relativePosix } from '../common/paths.js'
import { readText, whyUnreadable } from '../common/read-file.js'
import type { Redactor } from '../common/redactor.js'
import { listOf } from '../common/text.js'
import { type Target, TARGETS } from '../model/target.js'
import { isExpectation, SNAPSHOTS } from '../snapshot/kinds.js'
import type { BuildMode } from './build-modes.js'
import { type Case, expectationName, expects, hasEmptyIl, isRunnable } from './case.js'
import type { Configuration } from './configuration.js'
import { fileKindOf, RUN_INPUTS } from './file-kinds.js'
import { fileIn, has, type Marker, type TestFolder } from './folder.js'
import { runFilesOf } from './lint.js'
import type { Rules } from './rules.js'
import { oneLineOf, readTestSettings, wordsIn } from './test-settings.js'
import { copyFolderOf } from './variant-copy.js'

interface SuiteContext {
  configuration: Configuration
  mode: BuildMode
  redactor: Redactor
  rulesFor: (marker: Marker) => Rules
}

/** A folder's cases. An error in its files makes them invalid, and does not stop the run. */
export function readCases(found: TestFolder, context: SuiteContext): Case[] {
  const { mode, rulesFor, redactor } = context
  const marker = mode.markers.findLast((name) => has(found, name)) ?? 'ghulflags'
  const base: Case = {
    ...found,
    marker,
    rules: rulesFor(marker),
    sources: found.files.filter((name) => fileKindOf(name) === 'source' && !isFolder(fileIn(found, name))),
    target: 'dotnet',
    isVariant: false,
    workFolder: found.folder,
    build: { by: 'compiler' },
    flags: [],
    isLibrary: false,
    weight: 1,
    readers: { variants: [], plain: [] }
  }
  try {
    base.skipReason = disabledReason(found, redactor)
    base.tags = wordsIn(found, 'tags')
    return casesOf(base, context)
  } catch (error) {
    const invalidAt = error instanceof JsonError ? { file: error.source, line: error.line ?? 1 } : undefined
    return [{ ...base, invalid: messageOf(error), invalidAt }]
  }
}

function casesOf(base: Case, { mode, configuration, redactor }: SuiteContext): Case[] {
  const settings = readTestSettings(base, configuration, redactor)
  const builds = mode.buildsOf(base, settings, configuration)
  const { variants, plain } =
    settings.choosesTargets || !configuration.hasFile
      ? { variants: settings.variants, plain: [] }
      : configuration.readers
  const isPossible = (target: Target): boolean =>
    !builds.some((build) => build.target === target && build.leftOutReason !== undefined)
  const { flags, optimise, weight } = settings
  const isVariant = settings.variants.length > 0
  const run = configuration.run_targets ?? TARGETS
  const covered = run.length > 0 ? `only ${listOf([...run])}` : 'nothing'
  return builds.map((build) => {
    const test: Case = {
      ...base,
      flags,
      optimise,
      weight,
      isLibrary: flags.includes('--library'),
      ...build,
      isVariant,
      workFolder: isVariant ? copyFolderOf(base.folder, build.target, mode.copies) : base.folder,
      readers: { variants: variants.filter(isPossible), plain },
      leftOutReason: run.includes(build.target) ? build.leftOutReason : `run_targets covers ${covered}`
    }
    return { ...test, invalid: whyInvalid(test, mode) }
  })
}

function disabledReason(test: TestFolder, redactor: Redactor): string | undefined {
  const name = test.files.find((each) => each.startsWith('disabled') && isFile(fileIn(test, each)))
  if (name === undefined) return undefined
  const note = name.endsWith('.ghul') ? '' : oneLineOf(readText(fileIn(test, name)), 200, redactor)
  return note ? `disabled: ${note}` : name === 'disabled' ? name : `disabled by the file ${name}`
}

function whyInvalid(test: Case, { unsupported }: BuildMode): string | undefined {
  if (has(test, 'ghulflags') && has(test, 'test.json')) {
    return 'The folder has both ghulflags and test.json. Move the flags into test.json and delete ghulflags.'
  }
  const compared = [...test.sources, ...test.files.filter(isExpectation)]
  const dangling = compared.find((name) => !isFile(fileIn(test, name)))
  if (dangling) return `${dangling} is not a file, or is a link to one that does not exist. Mend or remove it.`
  const unreadable = [...compared, ...RUN_INPUTS.filter((name) => has(test, name) && isFile(fileIn(test, name)))]
    .map((name) => whyUnreadable(fileIn(test, name)))
    .find(Boolean)
  if (unreadable) return unreadable
  if (has(test, 'run.in') && has(test, 'run.session')) {
    return 'The test has both run.in and run.session, which send its input in different ways. Keep one of them.'
  }
  const unrun = test.isLibrary && test.rules.unusedFiles === 'failure' ? runFilesOf(test) : []
  if (unrun.length > 0)
    return `A library is never run, so ${unrun.join(', ')} can never be read. Remove that, or build a program.`
  if (test.sources.length === 0 && test.build.by !== 'ghul-cli')
    return "No source files found. Put a .ghul file in the test's own folder."
  const kind = unsupported?.snapshots.find(({ expected }) => expects(test, expected))
  if (!kind || !unsupported) return undefined
  return `${kind.expected} is not supported in ${unsupported.test}. Remove it, or build the test with the compiler.`
}

/** Under the oldest rules an empty il.expected means "no IL". An uncommitted one asks for a first IL snapshot. */
export async function withNewIlRequests(cases: Case[]): Promise<Case[]> {
  const treeOf = memoise(async (checkout: string) => {
    const tree = await readLocalTree(checkout, 'HEAD')
    // Before the first commit every file is new. If git fails, no file is.
    return tree ?? ((await tryGit(checkout, 'rev-parse', '--git-dir')) && new Map<string, TreeEntry>())
  })
  const withRequest = async (test: Case): Promise<Case> => {
    if (!isRunnable(test) || test.rules.emptyIl !== 'no-il' || !hasEmptyIl(test)) return test
    const checkout = findCheckout(test.folder)
    const file = fileIn(test, expectationName(test, SNAPSHOTS.il.expected))
    const isNew = checkout && (await treeOf(checkout))?.has(relativePosix(checkout, file)) === false
    return isNew ? { ...test, rules: { ...test.rules, emptyIl: 'disassembled' } } : test
  }
  return Promise.all(cases.map(withRequest))
}
