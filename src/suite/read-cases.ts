import { messageOf } from '../common/errors.js'
import { isFile, isFolder } from '../common/files.js'
import { readJson } from '../common/json.js'
import { readText } from '../common/saved-text.js'
import { clip, splitWords } from '../common/wording.js'
import { isTarget, type Target, TARGETS } from '../model/target.js'
import { isExpectation } from '../snapshot/kinds.js'
import type { Case } from './case.js'
import { type Configuration, type TestJson, testJsonSchema } from './configuration.js'
import { fileIn, has, type Marker, settingIn, type TestFolder } from './folder.js'
import type { Rules } from './rules.js'

/** Reads a folder's settings. What is wrong with them makes that one test invalid, and nothing else. */
export function readTest(
  found: TestFolder,
  configuration: Configuration | undefined,
  useDotnetBuild: boolean,
  rulesFor: (marker: Marker) => Rules
): Case {
  const build = useDotnetBuild ? 'msbuild' : (configuration?.build ?? 'compiler')
  const marker = has(found, 'test.json') ? 'test.json' : 'ghulflags'
  const test: Case = {
    ...found,
    marker,
    target: 'dotnet',
    isVariant: false,
    workFolder: found.folder,
    recipe: { by: build === 'compiler' ? 'compiler' : 'msbuild' },
    rules: rulesFor(marker),
    sources: found.files.filter((name) => name.endsWith('.ghul') && !isFolder(fileIn(found, name))),
    flags: [],
    weight: 1,
    variants: []
  }
  try {
    test.skipReason = disabledReason(test) ?? (build === 'ghul-cli' ? 'ghul-cli builds are not supported' : undefined)
    test.tags = wordsIn(test, 'tags')
    applySettings(test, configuration)
    test.skipReason ??= unsupportedTarget(test, configuration)
    test.invalid = contradiction(test, configuration)
  } catch (error) {
    test.invalid = messageOf(error)
  }
  return test
}

function wordsIn(test: TestFolder, name: string): string[] {
  return has(test, name) && !isFolder(fileIn(test, name)) ? splitWords(settingIn(test, name)) : []
}

function disabledReason(test: Case): string | undefined {
  const name = test.files.find((each) => each.startsWith('disabled') && isFile(fileIn(test, each)))
  if (name === undefined) return undefined
  const note = name.endsWith('.ghul') ? '' : clip(splitWords(readText(fileIn(test, name))).join(' '), 200)
  return note ? `disabled: ${note}` : name === 'disabled' ? name : `disabled by the file ${name}`
}

function applySettings(test: Case, configuration: Configuration | undefined): void {
  const own: TestJson =
    test.marker === 'test.json'
      ? readJson(fileIn(test, 'test.json'), testJsonSchema, 'test.json')
      : { flags: wordsIn(test, 'ghulflags').join(' ') || undefined }
  test.weight = own.weight ?? 1
  test.flags = [
    ...((own.check_only ?? configuration?.check_only) ? ['--type-check'] : []),
    ...((own.library ?? configuration?.library) ? ['--library'] : []),
    ...splitWords(own.flags ?? configuration?.flags ?? '')
  ]
  const listed = own.build_targets ?? targetsFile(test)
  if (test.flags.includes('--target')) {
    if (listed.length > 0) throw new Error('The test names both build targets and --target. Keep one of them.')
    return
  }
  test.variants = listed.length > 0 ? listed : (configuration?.build_targets ?? [])
  test.isVariant = test.variants.length > 0
  if (test.variants.includes('dotnet') && test.recipe.by === 'compiler') {
    test.flags.push('--target', 'dotnet', ...splitWords(configuration?.targets?.dotnet?.flags ?? ''))
  }
}

function targetsFile(test: Case): Target[] {
  if (!isFile(fileIn(test, 'targets'))) return []
  const names = wordsIn(test, 'targets')
  if (names.length > 0 && names.every(isTarget)) return names
  throw new Error(`The targets file must name some of ${TARGETS.join(', ')}, not '${clip(names.join(' '), 100)}'.`)
}

function unsupportedTarget(test: Case, configuration: Configuration | undefined): string | undefined {
  const named = test.flags.includes('--target') ? test.flags[test.flags.lastIndexOf('--target') + 1] : undefined
  // A name that is no target is the compiler's to refuse: skipping the test would hide the mistake.
  const targets = test.variants.length > 0 ? test.variants : [TARGETS.find((name) => name === named) ?? 'dotnet']
  if (!targets.includes('dotnet')) return `built for ${targets.join(' and ')}; only the dotnet target is supported`
  if (configuration?.run_targets?.includes('dotnet') === false) {
    return `run_targets leaves out dotnet, the only target that is supported`
  }
  return undefined
}

function contradiction(test: Case, configuration: Configuration | undefined): string | undefined {
  if (has(test, 'ghulflags') && has(test, 'test.json')) {
    return 'The folder has both ghulflags and test.json. Move the flags into test.json and delete ghulflags.'
  }
  if (test.sources.length === 0) return "No source files found. Put a .ghul file in the test's own folder."
  const dangling = [...test.sources, ...test.files.filter(isExpectation)].find((name) => !isFile(fileIn(test, name)))
  if (dangling) return `${dangling} is not a file, or is a link to one that does not exist. Mend or remove it.`
  if (has(test, 'run.in') && has(test, 'run.session')) {
    return 'The test has both run.in and run.session, which send its input in different ways. Keep one of them.'
  }
  if (test.recipe.by === 'msbuild' && has(test, 'format.expected')) {
    return 'format.expected is not supported in an MSBuild test. Remove it, or build the test with the compiler.'
  }
  if (test.recipe.by === 'compiler' && test.variants.length > 0 && configuration?.targets?.dotnet?.libraries?.length) {
    return 'targets.dotnet.libraries is not supported. Pass the libraries in targets.dotnet.flags.'
  }
  return undefined
}
