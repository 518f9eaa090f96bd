import { messageOf } from '../common/errors.js'
import { isFile, isFolder } from '../common/files.js'
import { JsonError } from '../common/json.js'
import { readText, whyUnreadable } from '../common/read-file.js'
import type { Redactor } from '../common/redactor.js'
import { listOf, splitWords, truncate } from '../common/text.js'
import { type Target, TARGETS } from '../model/target.js'
import { isExpectation } from '../snapshot/kinds.js'
import type { Case } from './case.js'
import type { Configuration } from './configuration.js'
import { fileIn, has, type Marker, type TestFolder } from './folder.js'
import { RUN_INPUTS, runFilesOf } from './lint.js'
import type { Planner } from './recipes/planner.js'
import type { Rules } from './rules.js'
import { readTestSettings, wordsIn } from './test-settings.js'
import { copyFolderOf } from './variant-copy.js'

/** What every folder of a run is read with. */
export interface Reading {
  configuration: Configuration
  planner: Planner
  redactor: Redactor
  rulesFor: (marker: Marker) => Rules
}

/** A folder's cases. What is wrong with its files makes those invalid, and nothing else. */
export function readCases(found: TestFolder, { configuration, planner, rulesFor, redactor }: Reading): Case[] {
  const marker = planner.markers.findLast((name) => has(found, name)) ?? 'ghulflags'
  const unread: Case = {
    ...found,
    marker,
    rules: rulesFor(marker),
    sources: found.files.filter((name) => name.endsWith('.ghul') && !isFolder(fileIn(found, name))),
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
    unread.skipReason = disabledReason(found, redactor)
    unread.tags = wordsIn(found, 'tags')
    return casesOf(unread, planner, configuration, redactor)
  } catch (error) {
    const invalidAt = error instanceof JsonError ? { file: error.source, line: error.line ?? 1 } : undefined
    return [{ ...unread, invalid: messageOf(error), invalidAt }]
  }
}

function casesOf(unread: Case, planner: Planner, configuration: Configuration, redactor: Redactor): Case[] {
  const settings = readTestSettings(unread, configuration, redactor)
  const plans = planner.plan(unread, settings, configuration)
  const { variants, plain } =
    settings.choosesTargets || !configuration.hasFile
      ? { variants: settings.variants, plain: [] }
      : configuration.readers
  const isPossible = (target: Target): boolean =>
    !plans.some((plan) => plan.target === target && plan.passedOver !== undefined)
  const readers = { variants: variants.filter(isPossible), plain }
  return plans.map((plan) => {
    const { target, isVariant } = plan
    const run = configuration.run_targets ?? TARGETS
    const test: Case = {
      ...unread,
      ...plan,
      workFolder: isVariant ? copyFolderOf(unread.folder, target, planner.copies) : unread.folder,
      optimise: settings.optimise,
      weight: settings.weight,
      readers,
      passedOver: run.includes(target)
        ? plan.passedOver
        : `run_targets covers ${run.length > 0 ? `only ${listOf([...run])}` : 'nothing'}`
    }
    return { ...test, invalid: contradiction(test) ?? planner.objection(test) }
  })
}

function disabledReason(test: TestFolder, redactor: Redactor): string | undefined {
  const name = test.files.find((each) => each.startsWith('disabled') && isFile(fileIn(test, each)))
  if (name === undefined) return undefined
  const note = name.endsWith('.ghul')
    ? ''
    : truncate(splitWords(redactor.hide(readText(fileIn(test, name)))).join(' '), 200)
  return note ? `disabled: ${note}` : name === 'disabled' ? name : `disabled by the file ${name}`
}

function contradiction(test: Case): string | undefined {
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
  const unrun = test.isLibrary && test.rules.strayFiles === 'failure' ? runFilesOf(test) : []
  return unrun.length > 0
    ? `A library is never run, so ${unrun.join(', ')} can never be read. Remove that, or build a program.`
    : undefined
}
