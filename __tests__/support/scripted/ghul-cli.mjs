/* global process, URL */
// `ghul build --target T`: the scripted compiler on a project's sources and those of the libraries that it names by
// `path`. It has a ghul-llvm of its own, and a ghul-runtime unless the project names one.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { parse } from 'jsonc-parser'
import { minimatch } from 'minimatch'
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
const manifestIn = (folder) => parse(fs.readFileSync(path.join(folder, 'ghul-project.json'), 'utf8'))
const { name, kind, targets = ['wasm'] } = manifestIn('.')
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

function sourcesIn(folder) {
  return (manifestIn(folder).sources ?? ['src/**/*.ghul']).flatMap((glob) => {
    const [, base, pattern] = /^((?:[^*]*\/)?)(.*)$/.exec(glob)
    const files = fs
      .readdirSync(path.join(folder, base), { recursive: true })
      .map((file) => file.replaceAll(path.sep, '/'))
    return minimatch
      .match(files, pattern)
      .sort()
      .map((file) => path.posix.join(folder, base, file))
  })
}

/** Each library comes after its own dependencies. */
function librariesOf(folder) {
  return Object.entries(manifestIn(folder).dependencies ?? {}).flatMap(([id, entry]) => {
    const root = entry.path && path.resolve(folder, entry.path)
    return root ? [...librariesOf(root), [id, ['--library-source', `${id}@1.0.0=${root}`, ...sourcesIn(root)]]] : []
  })
}

const isLibrary = kind === 'library'
const output = path.resolve(
  'out',
  debug.length > 0 ? `${target}-debug` : target,
  name + EXTENSIONS[target][Number(isLibrary)]
)
const core = ['--library-source', `ghul-runtime@1.0.0=${HOSTS}`, path.join(HOSTS, 'core.ghul')]
const libraries = [...new Map([['ghul-runtime', core], ...librariesOf('.')]).values()].flat()
fs.mkdirSync(path.dirname(output), { recursive: true })
process.env.GHUL_LLVM ||= path.join(HOSTS, 'ghul-llvm')
process.exitCode = await compile([
  ...(isLibrary ? ['--library'] : []),
  ...debug,
  ...(target === 'dotnet' ? [] : ['--target', target, ...libraries]),
  ...(target === 'wasm' ? ['--wasm-loader', path.join(HOSTS, 'loader.mjs')] : []),
  ...['-o', output, ...sourcesIn('.')]
])
