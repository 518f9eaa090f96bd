import * as fs from 'node:fs'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import { crc32 } from 'node:zlib'
import { expect } from 'vitest'
import { runAction, type ActionOptions, type ActionRun } from '../support/run-action.js'
import { scratch, under, type Files } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_COMPILER, scriptedTests } from '../support/scripted.js'
import { nugetConfig } from '../support/stand-in.js'

/** The scripted compiler under any file name. A dll of this text runs with Node as its host. */
export const COMPILER_TEXT = `#!${process.execPath}\nimport(${JSON.stringify(pathToFileURL(SCRIPTED_COMPILER))})\n`

const record = (name: string, more: string) =>
  `js fs.appendFileSync(process.env.RECORDS + '/${name}', JSON.stringify({ file: process.argv[1], args, env: process.env, ${more} }) + '\\n')`
const LINKED_RUNTIME = `runtime: fs.existsSync('ghul-runtime.dll') ? fs.readFileSync('ghul-runtime.dll', 'utf8') : null`

/** A passing test whose compiler and program each record how they were started. */
export const RECORDING = `build ${record('compiler', '')}\n${record('program', LINKED_RUNTIME)}\n`

interface Start {
  file: string
  args: string[]
  env: Record<string, string | undefined>
  runtime?: string | null
}

export interface SetUpRun {
  action: ActionRun
  compilers: Start[]
  programs: Start[]
  /** A line of the report's toolchain, as `value (reason)`. */
  chose(name: string): string | undefined
}

/** A workspace with one recording test and no NuGet source. */
export function workspaceWith(files: Files = {}): string {
  return scratch({ ...scriptedTests({ only: RECORDING }), ...nugetConfig(), ...files })
}

/** Runs the action with an empty package folder, unless one is given, and with Node as host and target. */
export async function setUp(workspace: string, { inputs, env }: ActionOptions = {}): Promise<SetUpRun> {
  const records = scratch({ compiler: '', program: '' })
  const action = await runAction(workspace, {
    inputs: { host: `"${process.execPath}"`, target: SCRIPTED.target, ...inputs },
    env: { RECORDS: records, NUGET_PACKAGES: scratch(), ...env }
  })
  const read = (name: string): Start[] =>
    fs
      .readFileSync(path.join(records, name), 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line))
  const chose = (name: string) =>
    action.report.toolchain.filter((each) => each.name === name).map(({ value, reason }) => `${value} (${reason})`)[0]
  return { action, compilers: read('compiler'), programs: read('program'), chose }
}

/** As setUp, for a run that must pass with no warning. */
export async function passing(workspace: string, options?: ActionOptions): Promise<SetUpRun> {
  const run = await setUp(workspace, options)
  expect(run.action.exitCode, run.action.log).toBe(0)
  expect(run.action.annotations).toEqual([])
  return run
}

/** The one error of a run that must stop before any test. */
export async function refusal(workspace: string, options?: ActionOptions): Promise<string> {
  const { action, compilers } = await setUp(workspace, options)
  const errors = action.annotations.filter(({ level }) => level === 'error').map(({ message }) => message)
  expect({ exitCode: action.exitCode, compilers, errors }, action.log).toEqual({
    exitCode: 1,
    compilers: [],
    errors: [expect.not.stringMatching(/\n\s+at /)]
  })
  return errors[0]
}

export function manifest(versions: Record<string, string>, more: object = {}): Files {
  const tools = Object.entries(versions).map(([id, version]) => [
    id,
    { version, commands: [id.replace('.', '-')], ...more }
  ])
  return { '.config/dotnet-tools.json': JSON.stringify({ version: 1, isRoot: true, tools: Object.fromEntries(tools) }) }
}

export function configuration(keys: object): Files {
  return { 'ghul-test.json': JSON.stringify({ default: 'ci', configurations: { ci: keys } }) }
}

export function runtimeConfig(version: string, more: object = {}): Files {
  const framework = { name: 'Microsoft.NETCore.App', version }
  return { 'ghul.runtimeconfig.json': JSON.stringify({ runtimeOptions: { framework, ...more } }) }
}

/** A publish folder. Its runtime library holds `name`, so that a program can tell which one it got. */
export function published(name: string): Files {
  return { 'ghul.dll': COMPILER_TEXT, 'ghul-runtime.dll': name, ...runtimeConfig('10.0.0') }
}

export function toolFiles(version: string): Files {
  const settings = `<DotNetCliTool Version="1"><Commands><Command Name="ghul-compiler" EntryPoint="ghul.dll" Runner="dotnet" /></Commands></DotNetCliTool>`
  return under('tools/net10.0/any', { ...published(version), 'DotnetToolSettings.xml': settings })
}

/** A package as it lies in a package folder after a restore. */
export function restored(id: string, version: string, files: Files): Files {
  return under(`${id}/${version}`.toLowerCase(), { ...files, '.nupkg.metadata': '{}' })
}

/** A package as it lies in a folder feed. */
export function nupkg(id: string, version: string, files: Files): Files {
  const nuspec = `<package><metadata><id>${id}</id><version>${version}</version><authors>tests</authors><description>For tests</description></metadata></package>`
  return { [`${id}.${version}.nupkg`]: zip({ [`${id}.nuspec`]: nuspec, ...files }) }
}

const littleEndian = (...words: number[]) => Buffer.from(Uint32Array.from(words).buffer)

/** Stores files uncompressed, dated 1980. */
function zip(files: Files): Buffer {
  let body = Buffer.alloc(0)
  let directory = Buffer.alloc(0)
  for (const [name, content] of Object.entries(files)) {
    const [label, data] = [Buffer.from(name), Buffer.from(content)]
    const shared = Buffer.concat([
      Buffer.from([20, 0]),
      littleEndian(0, 0x210000, crc32(data), data.length, data.length, label.length)
    ])
    const entry = [Buffer.from('PK\x01\x02\x14\0'), shared, Buffer.alloc(10), littleEndian(body.length), label]
    directory = Buffer.concat([directory, ...entry])
    body = Buffer.concat([body, Buffer.from('PK\x03\x04'), shared, label, data])
  }
  const end = littleEndian(0, Object.keys(files).length * 0x10001, directory.length, body.length)
  return Buffer.concat([body, directory, Buffer.from('PK\x05\x06'), end, Buffer.alloc(2)])
}
