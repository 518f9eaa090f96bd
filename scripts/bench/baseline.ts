// What ghul-test 3.0 starts for each test, as it does in CI.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import * as os from 'node:os'
import * as path from 'node:path'
import { text } from 'node:stream/consumers'
import pLimit from 'p-limit'
import type { References } from '../../src/model/settings.js'
import { compilerInPackage } from '../../src/toolchain/compiler/compiler.js'
import { referenceArguments } from '../../src/toolchain/compiler/references.js'
import { setUpDotnet } from '../../__tests__/support/dotnet.js'
import type { Files } from '../../__tests__/support/scratch.js'
import type { Machine } from './machine.js'
import { SUITE } from './suite.js'
import { timed, type Run } from './timing.js'

const BASELINE_WORKERS = os.availableParallelism() * 2
const GHUL_TEST = ['ghul.test', '--version', '3.0.0']
const DIAGNOSTICS = {
  err: ':[[:space:]]*error(:|[[:space:]]+[a-z0-9-]*:)',
  warn: ':[[:space:]]*warn(ing)?(:|[[:space:]]+[a-z0-9-]*:)'
}

type Start = (...command: string[]) => Promise<{ ok: boolean; stdout: string; stderr: string }>

interface Tools {
  /** Missing when MSBuild builds the tests. */
  direct?: { references: string[]; runtimeDll: string }
  env: Record<string, string>
}

function starter(cwd: string, env: Record<string, string>): Start {
  return async (program, ...args) => {
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
    const [[status], stdout, stderr] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)])
    return { ok: status === 0, stdout, stderr }
  }
}

async function passes(folder: string, { direct, env }: Tools): Promise<boolean> {
  const start = starter(folder, { ...env, LC_COLLATE: 'C' })
  const has = (name: string) => fs.existsSync(path.join(folder, name))
  const write = (name: string, content: string) => fs.writeFileSync(path.join(folder, name), content)
  const matches = async (expected: string, actual: string, content: string) => {
    write(actual, content)
    return (await start('diff', '-b', '--strip-trailing-cr', has(expected) ? expected : os.devNull, actual)).ok
  }
  const flags = fs.readFileSync(path.join(folder, 'ghulflags'), 'utf8').split(/\s+/).filter(Boolean)
  const sources = fs.readdirSync(folder).filter((name) => name.endsWith('.ghul'))
  const binary = direct ? 'binary.exe' : 'bin/Debug/net10.0/binary.dll'
  const build = direct
    ? await start(
        'dotnet',
        'ghul-compiler',
        '--v3',
        '--test-run',
        ...flags,
        ...direct.references,
        ...sources,
        '-o',
        binary
      )
    : await start('dotnet', 'build', ...flags)
  write('compiler.out', direct ? build.stderr : build.stdout.split(/^Build (?:FAILED|succeeded)/m)[0])
  const isBuilt = build.ok && has(binary)
  if (isBuilt === has('fail.expected')) return false

  const checks = []
  for (const [kind, pattern] of Object.entries(DIAGNOSTICS)) {
    write(`${kind}.grep`, (await start('grep', '-E', pattern, 'compiler.out')).stdout)
    checks.push(await matches(`${kind}.expected`, `${kind}.sort`, (await start('sort', `${kind}.grep`)).stdout))
  }
  checks.push(await matches('il.expected', 'il.out', ''))
  if (isBuilt && !flags.includes('--library')) {
    if (direct) await start('ln', '-s', direct.runtimeDll, '.')
    const program = await start('dotnet', binary)
    checks.push(program.ok && (await matches('run.expected', 'run.out', program.stdout)))
  }
  return checks.every(Boolean)
}

async function directTools({ env }: Machine, references: References): Promise<Tools['direct']> {
  const sdk = await setUpDotnet()
  const versions = path.join(env.NUGET_PACKAGES, 'ghul.compiler')
  const compiler = compilerInPackage(path.join(versions, fs.readdirSync(versions)[0]), 'The compiler')
  const runtimeDll = path.join(path.dirname(compiler), 'ghul-runtime.dll')
  return { references: referenceArguments(references, sdk, '10.0', runtimeDll), runtimeDll }
}

interface BaselineOptions {
  useDotnetBuild?: boolean
  references?: References
  variables?: Record<string, string>
}

/** Times ghul-test itself where it can be restored, else its process pattern. Restoring is not timed. */
export async function runBaseline(
  machine: Machine,
  suite: Files,
  { useDotnetBuild = false, references = 'minimal', variables }: BaselineOptions = {}
): Promise<Run & { name: string }> {
  const { workspace, compiler } = machine
  const env = { ...machine.env, ...variables }
  const start = starter(workspace, { ...env, CI: 'true' })
  machine.checkOut(suite)
  const isReal = compiler.isReal && (await start('dotnet', 'tool', 'install', ...GHUL_TEST)).ok
  const restore = await start('dotnet', 'tool', 'restore')
  if (!restore.ok) throw new Error(`dotnet tool restore failed:\n${restore.stdout}${restore.stderr}`)
  const tools = { env, direct: useDotnetBuild ? undefined : await directTools(machine, references) }
  const names = fs.readdirSync(path.join(workspace, SUITE)).sort()
  const marker = (name: string) => path.join(workspace, SUITE, name, 'failed')

  return timed(async () => {
    if (isReal) await start('dotnet', 'ghul-test', ...(useDotnetBuild ? ['--use-dotnet-build'] : []), SUITE)
    else
      await pLimit(BASELINE_WORKERS).map(names, async (name) => {
        if (!(await passes(path.dirname(marker(name)), tools))) fs.writeFileSync(marker(name), '')
      })
    const failed = names.filter((name) => fs.existsSync(marker(name)))
    return { name: isReal ? 'ghul-test' : "ghul-test's process pattern", failed, total: names.length }
  })
}
