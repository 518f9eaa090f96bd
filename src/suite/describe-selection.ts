import { groupBy, unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { readText } from '../common/read-file.js'
import type { Redactor } from '../common/redactor.js'
import { formatCount, plural, truncate } from '../common/text.js'
import type { LeftOut, ToolInfo } from '../model/report.js'
import type { Target } from '../model/target.js'
import { type Case, isRunnable, nameOfCase } from './case.js'
import type { Configuration } from './configuration.js'
import { fileIn } from './folder.js'

/** What was found and is not run, by reason. `tagged` are those of `found` that the tags let through. */
export function leftOutOf(found: Case[], tagged: Case[], configuration: Configuration): LeftOut[] {
  const folders = [...groupBy(tagged, (test) => test.path).values()]
  const lacking = (target: Target): number =>
    folders.filter((cases) => cases[0].isVariant && !cases.some((test) => test.target === target)).length
  const reasons = tagged.flatMap((test) => test.leftOutReason ?? [])
  return [
    ...[...groupBy(reasons, String)].map(([why, alike]) => ({ count: alike.length, reason: `passed over: ${why}` })),
    ...(configuration.build_targets ?? []).map((target) => ({
      count: lacking(target),
      reason: `not built for ${target}: their own build_targets leave it out`
    })),
    { count: found.length - tagged.length, reason: 'filtered out by tag' }
  ]
}

export function describeRules(cases: Case[]): ToolInfo[] {
  const generations = new Map(cases.map(({ rules }) => [rules.reason, rules.generation]))
  return [...generations].map(([reason, value]) => ({ name: 'Rules', value, reason }))
}

/** How many projects are built without MSBuild, and why the others are not. */
export function describeFallbacks(cases: Case[], redactor: Redactor): ToolInfo[] {
  const methods = cases.filter(isRunnable).map((test) => test.build)
  const direct = methods.filter(({ by }) => by === 'direct').length
  const reasons = methods.flatMap((method) => (method.by === 'msbuild' ? (method.fallback ?? []) : []))
  if (direct + reasons.length === 0) return []
  const value = `${formatCount(direct)} of ${plural(direct + reasons.length, 'project')}`
  const counts = [...groupBy(reasons, String)].map(([why, alike]) => `${formatCount(alike.length)} because ${why}`)
  const fallbacks = `${formatCount(reasons.length)} fell back to MSBuild: ${counts.join('; ')}`
  const reason = reasons.length > 0 ? truncate(redactor.hide(fallbacks), 1000) : 'none fell back to MSBuild'
  return [{ name: 'Direct builds', value, reason }]
}

const USING_PROJECTS = 'To build with it, set "build": "msbuild" in ghul-test.json, or use-dotnet-build.'

function unusedProjectOf(test: Case): string | undefined {
  return test.build.by === 'compiler' && isRunnable(test)
    ? test.files.find((name) => name.endsWith('.ghulproj'))
    : undefined
}

export function describeUnusedProjects(cases: Case[]): ToolInfo[] {
  const reason = `the compiler is called directly. ${USING_PROJECTS.slice(0, -1)}`
  return cases.some(unusedProjectOf) ? [{ name: "A test's .ghulproj", value: 'not used', reason }] : []
}

/** Many suites commit projects only for an editor. One that is new, or that references a project, is meant to be built. */
function unusedProjectWarnings(cases: Case[]): string[] {
  const projects = cases.flatMap((test) => {
    const name = unusedProjectOf(test)
    if (name === undefined || !isFile(fileIn(test, name))) return []
    const isMeant = !test.tracked?.has(name) || readText(fileIn(test, name)).includes('<ProjectReference')
    return isMeant ? `${test.path}/${name}` : []
  })
  const [first, ...others] = unique(projects)
  const rest = others.length > 0 ? ` The same goes for ${plural(others.length, 'other test')}.` : ''
  return first === undefined
    ? []
    : [`${first} is not used, because the compiler is called directly. ${USING_PROJECTS}${rest}`]
}

/** Warnings for unknown keys, for unused projects, and for targets that a project cannot be built for. */
export function configurationWarnings(tagged: Case[], configuration: Configuration, redactor: Redactor): string[] {
  const { source, unknownKeys, run_targets } = configuration
  const wanted = tagged.filter(({ skipReason, target }) => !skipReason && run_targets?.includes(target) !== false)
  const unbuilt = wanted.filter(({ build, leftOutReason }) => build.by === 'msbuild' && build.fallback && leftOutReason)
  const names = truncate(redactor.hide(unbuilt.map(nameOfCase).join(', ')), 1000)
  return [
    ...unknownKeys.map(
      (key) => `${source} has the key ${truncate(redactor.hide(key), 100)}, which is not read. Correct or remove it.`
    ),
    ...unusedProjectWarnings(wanted),
    ...(names ? [`Not tested, because only MSBuild can build the project and it builds only for dotnet: ${names}`] : [])
  ]
}
