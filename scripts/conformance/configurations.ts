import * as os from 'node:os'
import * as path from 'node:path'
import pLimit from 'p-limit'
import { packagedProject } from '../../__tests__/support/ghul-project.js'
import { LAUNCHER_ENV } from '../../__tests__/support/launcher.js'
import { runAction, type ActionRun } from '../../__tests__/support/run-action.js'
import { scratch, under, type Files } from '../../__tests__/support/scratch.js'
import { SCRIPTED } from '../../__tests__/support/scripted.js'
import { privateDotnetHome } from '../../__tests__/support/stand-in.js'
import { CAN_LINK, GHUL_LLVM, LOADER } from '../../__tests__/support/targets.js'
import { nameOf, TARGETS } from '../../src/model/target.js'
import { casesOf, ownTarget, readConfigurations, type Configuration, type Keys } from './configuration.js'
import { configuredRepository, LISTING } from './configured-repository.js'
import { check, section } from './tally.js'

/** ghul-test's own tests of a failed set-up, each with the file that is not to exist. */
const MISSING: Record<string, (keys: Keys) => string | undefined> = {
  'ghul-test.json: missing-runtime': ({ runtime }) => (typeof runtime === 'object' ? runtime.path : undefined),
  'ghul-test.json: missing-ildasm': ({ ildasm }) => ildasm
}

const SOURCE = TARGETS.map((target) => `if ${target} print built for ${target}\n`).join('')

/** Runs a small suite under each configuration of a folder's files. Every test has a twin that expects something else. */
export function checkConfigurations(folder: string): Promise<void> {
  const configurations = readConfigurations(folder)
  return section(`${configurations.length} configurations, with the scripted stand-ins for the compilers`, async () => {
    const env = { ...LAUNCHER_ENV, ...privateDotnetHome(scratch()), GHUL_LLVM, RUNNER_TOOL_CACHE: scratch() }
    await pLimit(os.availableParallelism()).map(configurations, (each) => checkConfiguration(each, env))
  })
}

async function checkConfiguration(configuration: Configuration, env: Record<string, string>): Promise<void> {
  const { title, name, keys } = configuration
  const { files, verdicts } = suiteFor(keys)
  if (!CAN_LINK && (keys.ghul_target === 'llvm' || Object.keys(verdicts).some((each) => each.endsWith('[llvm]'))))
    return console.log(`  skip  ${title}: there is no C compiler for the stand-in ghul-llvm`)
  const missing = MISSING[title]?.(keys)
  // A configuration that names no loader was written for a compiler that carried its own.
  const hasLoader = keys.targets?.wasm?.libraries?.some(({ loader }) => loader)
  const run = await runAction(configuredRepository(configuration, files, missing), {
    inputs: { config: name, target: SCRIPTED.target, processes: 1, precompile: false },
    env: { ...env, SCRIPTED_OWN_LOADER: hasLoader ? undefined : LOADER }
  })
  if (missing) {
    const isNamed = errorsOf(run).some((error) => error.includes(path.basename(missing)))
    return check(
      `${title} fails set-up, naming ${missing}`,
      [run.exitCode, isNamed, run.outputs.passed || '0'],
      [1, true, '0']
    )
  }
  const right = Object.keys(verdicts).filter((each) => verdicts[each] === 'passed')
  check(`${title}: ${right.join(', ')} right and wrong`, [run.exitCode, verdictsOf(run)], [1, verdicts])
}

function suiteFor(keys: Keys): { files: Files; verdicts: Record<string, string> } {
  const hasLibraries = (target: string) => target === 'dotnet' || keys.targets?.[target]?.libraries
  // Some configurations run only tests that list their own targets.
  const listed = (keys.build ?? 'compiler') === 'compiler' ? { listed: TARGETS.filter(hasLibraries) } : {}
  const [files, verdicts]: [Files, Record<string, string>] = [{}, {}]
  for (const [test, targets] of Object.entries<string[] | undefined>({ plain: undefined, ...listed })) {
    for (const [name, wording, verdict] of [
      [test, 'built for', 'passed'],
      [`${test}-wrong`, 'not built for', 'failed: snapshot']
    ]) {
      const expectations = TARGETS.map((target) => [`run.${target}.expected`, `${wording} ${target}\n`])
      const isVariant = targets ?? keys.build_targets
      const own = isVariant ? Object.fromEntries(expectations) : { 'run.expected': `${wording} ${ownTarget(keys)}\n` }
      Object.assign(files, under(`integration-tests/${name}`, { ...sourcesFor(keys, targets), ...own }))
      for (const each of casesOf(keys, name, targets)) verdicts[each] = verdict
    }
  }
  return { files, verdicts }
}

function sourcesFor({ build, ildasm }: Keys, targets?: string[]): Files {
  if (build === 'ghul-cli')
    return { 'ghul-project.json': '{ "name": "sample", "targets": ["wasm", "llvm"] }', 'src/main.ghul': SOURCE }
  return {
    'test.json': JSON.stringify({ build_targets: targets }),
    'test.ghul': SOURCE,
    ...(build === 'msbuild' || build === 'direct' ? { 'test.ghulproj': packagedProject() } : {}),
    ...(ildasm ? { 'il.expected': LISTING } : {})
  }
}

const errorsOf = ({ annotations }: ActionRun) =>
  annotations.filter(({ level }) => level === 'error').map(({ message }) => message)

export function verdictsOf(run: ActionRun): Record<string, string> | string[] {
  if (!run.outputs.report || run.report.tests.length === 0) return errorsOf(run)
  return Object.fromEntries(
    run.report.tests.map((test) => [
      path.posix.basename(nameOf(test)),
      [test.status, ...test.failures.map(({ kind }) => kind)].join(': ')
    ])
  )
}
