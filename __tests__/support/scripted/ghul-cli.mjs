/* global process, URL */
// `ghul build --target T`: the scripted compiler on a project's src/, with a library and a ghul-llvm of its own.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { parse } from 'jsonc-parser'
import { build } from './build.mjs'

const HOSTS = fileURLToPath(new URL('../hosts', import.meta.url))
const EXTENSIONS = { dotnet: ['.exe', '.dll'], wasm: ['.wasm', '.wasm'], llvm: ['', '.ll'] }

function refuse(problem) {
  fs.writeSync(2, `ghul: ${problem}\n`)
  process.exit(1)
}

const [verb, ...words] = process.argv.slice(2)
if (verb === '--help') {
  fs.writeSync(1, 'usage: ghul build [--target <name>] [--debug]\n')
  process.exit(0)
}
if (verb !== 'build') refuse(`unknown command ${verb}`)
const { name, kind, targets = ['wasm'] } = parse(fs.readFileSync('ghul-project.json', 'utf8'))
const [, target = targets[0]] = words[0] === '--target' ? words.splice(0, 2) : []
const debug = words.filter((word) => word === '--debug')
if (words.length > debug.length) refuse(`unexpected argument ${words.find((word) => word !== '--debug')}`)
if (!targets.includes(target)) refuse(`${name} does not list the target ${target}`)

if (process.env.GHUL_COMPILER_VERSION) refuse('GHUL_COMPILER_VERSION is not supported')

/** As in the real one, GHUL_COMPILER is split on spaces and has no quoting. */
function compile(args) {
  const [program, ...first] = (process.env.GHUL_COMPILER ?? '').split(' ').filter(Boolean)
  return program ? (spawnSync(program, [...first, ...args], { stdio: 'inherit' }).status ?? 1) : build(args)
}

const isLibrary = kind === 'library'
const output = path.resolve(
  'out',
  debug.length > 0 ? `${target}-debug` : target,
  name + EXTENSIONS[target][Number(isLibrary)]
)
const sources = fs.readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.ghul'))
const core = ['--library-source', `ghul-runtime@1.0.0=${HOSTS}`, path.join(HOSTS, 'core.ghul')]
fs.mkdirSync(path.dirname(output), { recursive: true })
process.env.GHUL_LLVM ||= path.join(HOSTS, 'ghul-llvm')
process.exitCode = await compile([
  ...(isLibrary ? ['--library'] : []),
  ...debug,
  ...(target === 'dotnet' ? [] : ['--target', target, ...core]),
  ...(target === 'wasm' ? ['--wasm-loader', path.join(HOSTS, 'loader.mjs')] : []),
  ...['-o', output, ...sources.sort().map((file) => `src/${file}`)]
])
