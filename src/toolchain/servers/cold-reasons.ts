// Which builds a server cannot do, and why.
import fs from 'node:fs'
import path from 'node:path'
import { groupBy, unique } from '../../common/collections.js'
import { listOf } from '../../common/text.js'
import type { Case } from '../../suite/case.js'
import { fileIn } from '../../suite/folder.js'
import type { CompilerTool } from '../toolchain.js'
import { FORK_FROM_USE } from './pool.js'

/** Why a build is cold in a run that has servers. Each follows a count, as in "3 for a relative path in the flags". */
export const COLD_REASONS = {
  'relative-path': 'a relative path or a response file in the flags',
  'lasting-option': 'an option that would affect a server’s later builds',
  unquotable: 'a space or a quote in a path',
  'writes-to-folder': 'writing into the working directory',
  'path-in-binary': 'an IL snapshot that holds a source’s path',
  'no-server': 'a target that has no server',
  'rare-flags': 'flags that too few builds share for a fork server',
  'no-answer': 'a server that gave no answer',
  'serving-stopped': 'serving having stopped',
  failure: 'confirming a failure',
  pass: 'checking a pass'
}
export type ColdReason = keyof typeof COLD_REASONS

/** The compiler keeps the traces on between builds, and its other modes would read the server's requests. */
const LASTING_OPTIONS = words(`--trace-inference --trace-inference-file
  -A --analyse --compile-server --build-server --fork-server`)
/** Options whose value is a path, or starts with one. */
const PATH_OPTIONS = words(`-o --output --wat --llvm-output --wasm-loader -a --assembly --reference --sdk-ref-path
  -p --library-prefix --resource --native-input --native-library-path`)
/** Options whose value is never a path, whatever it looks like. */
const TEXT_OPTIONS = words(`--default-use --define --entry --submission --version --assembly-info-string
  --target --target-framework --optimise --llvm-link-mode --underscore-access --inlay --no-inlay
  --suppress --warn --warn-as-error --warn-as-hint --warn-as-info`)

function words(text: string): string[] {
  return text.split(/\s+/)
}

/** Why no server may build a case with these options. Undefined if one may. */
export function coldReasonOf(testCase: Case, options: string[]): ColdReason | undefined {
  if (options.some((word) => LASTING_OPTIONS.includes(word))) return 'lasting-option'
  // A server has a working directory of its own, where a relative path would lead elsewhere.
  if (options.some((word, index) => isRelativePath(testCase, word, options[index - 1] ?? ''))) return 'relative-path'
  // The compiler hands its output's path to chmod without quotes, and a request is one line.
  return /[\s"']/.test(testCase.workFolder) ? 'unquotable' : undefined
}

function isRelativePath(testCase: Case, word: string, previous: string): boolean {
  // A test's own response file may hold any option.
  if (word.startsWith('@')) return testCase.flags.includes(word) || !path.isAbsolute(word.slice(1))
  if (PATH_OPTIONS.includes(previous)) return !path.isAbsolute(word)
  if (previous === '--library-source') return !path.isAbsolute(word.slice(word.indexOf('=') + 1))
  if (TEXT_OPTIONS.includes(previous) || word.startsWith('-') || path.isAbsolute(word)) return false
  // What is left is a source, or the value of an option that is not listed here.
  return /[/\\]|\.ghul$/.test(word) || fs.existsSync(fileIn(testCase, word))
}

/** Why these servers will build none of the cases, as far as set-up can tell. Undefined if they may build one. */
export function whyNoneIsServed(cases: Case[], { forks }: NonNullable<CompilerTool['servers']>): string | undefined {
  const optionsOf = ({ build, flags }: Case): string[] =>
    build.by === 'direct' ? [...build.project.options, ...flags] : flags
  const alike = groupBy(cases, (each) => JSON.stringify([each.target, optionsOf(each)]))
  const reasons = [...alike.values()].flatMap((group) => {
    const isRare = forks && group[0].target !== 'dotnet' && group.length < FORK_FROM_USE
    return group.map((each) => coldReasonOf(each, optionsOf(each)) ?? (isRare ? 'rare-flags' : undefined))
  })
  if (!reasons.every((reason) => reason !== undefined)) return undefined
  return `every build is cold, for ${listOf(unique(reasons).map((reason) => COLD_REASONS[reason]))}`
}
