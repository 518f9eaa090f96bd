/* global process */
import { expand, HAS_SERVERS, InputError, parseOptions } from './options.mjs'
import { namespaceOf, readSteps } from './source.mjs'
import { firstWord, isDue, STEPS, write } from './steps.mjs'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

const USAGE = `usage: ghul-compiler [options] <source.ghul> ...
  -o <path>           where to write
${HAS_SERVERS ? '      --build-server  build each response file that a line of stdin names\n' : ''}`

const say = (line) => write(process.stderr, `${line}\n`)

/** As in the real compiler, nothing turns the trace off again. */
let isTracing = false

/** Does what one start of the compiler does, and returns its exit status. */
export async function build(given, isServed = false) {
  const args = expand(given)
  if (args.length === 0 || args.some((word) => ['-h', '--help', '-?'].includes(word))) {
    await write(process.stdout, args.length === 0 ? 'ghūl 0.0.0-scripted\n' : USAGE)
    return 0
  }
  let status = 1
  try {
    const options = parseOptions(args)
    // The compilers that have servers or other targets are also those that refuse what they do not know.
    const refuses = HAS_SERVERS || options.target !== 'dotnet'
    for (const problem of options.unknown) await say(refuses ? `error: ${problem}` : `warning: ignoring ${problem}`)
    if (refuses && options.unknown.length > 0) return 2
    checkInputs(options)
    isTracing ||= options.has('--trace-inference')
    if (isTracing) await say('trace: inference')
    status = await compile(options, isServed)
    if (options.has('--format-in-place') && status === 0) return 0
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    await say(`error: ${error.message}`)
  }
  await say(status === 0 ? '*** succeeded ***' : '!!! failed !!!')
  return status
}

function checkInputs({ target, isExecutable, loader, all }) {
  if (target === 'wasm' && isExecutable && !loader) throw new InputError('a wasm executable needs --wasm-loader')
  if (target === 'dotnet' && process.env.SCRIPTED_HOST)
    throw new InputError('the dotnet target is not available in this build of the compiler')
  const missing = all('-a', '--reference').filter((file) => !fs.existsSync(file))
  if (missing.length > 0)
    throw new InputError(`reference ${missing.length > 1 ? 'assemblies' : 'assembly'} not found: ${missing.join(', ')}`)
}

async function compile(options, isServed) {
  const level = options.last('--optimise')
  const symbols = [options.target, isServed ? 'served' : 'cold', `O${level}`, ...options.all('--define')]
  const steps = [...options.libraryFiles, ...options.sources].flatMap((file) => readSteps(file, symbols))
  const state = { options, failed: false, provided: new Map() }
  const formats = options.has('--format-in-place')
  const phaseOf = ({ phase, name }) =>
    phase ?? (Object.hasOwn(STEPS, name) || ['call', 'namespace'].includes(name) ? 'run' : 'build')
  for (const step of steps) if (phaseOf(step) === (formats ? 'format' : 'build')) await take(step, state)

  if (formats) options.sources.forEach(trimLines)
  else {
    const program = []
    for (const step of steps) if (phaseOf(step) === 'run') program.push(await resolve(step, state))
    if (!state.failed && options.writes) return (await import(`./${options.target}.mjs`)).emit(program, options)
  }
  return state.failed ? 1 : 0
}

function trimLines(file) {
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/^[ \t]+|[ \t]+$/gm, ''))
}

const folderOf = ({ output }) => path.dirname(path.resolve(output))

const COMPILER_STEPS = {
  error: (step, state) => diagnose('error', step, state),
  warn: (step, state) => diagnose('warn', step, state),
  il: ({ text }, { options }) => fs.appendFileSync(path.join(folderOf(options), 'il.out'), `${text}\n`),
  fail: (_, state) => (state.failed = true),
  provide: ({ file, text }, { provided }) => provided.set(...firstWord(text.replace('$FILE', file)))
}

async function take(step, state) {
  const { name, text } = step
  if (!isDue(step)) return
  if (Object.hasOwn(COMPILER_STEPS, name)) await COMPILER_STEPS[name](step, state)
  else if (Object.hasOwn(STEPS, name)) await STEPS[name](text, state.options.args, folderOf(state.options))
  else await diagnose('error', { ...step, text: `unknown step: ${name}` }, state)
}

/** Only .NET has printing built in. The other targets get it from a source library. */
async function resolve(step, state) {
  const needsLibrary = step.name === 'print' && state.options.target !== 'dotnet'
  if (step.name === 'namespace') return resolve({ ...step, name: 'print', text: namespaceOf(step.path) }, state)
  const symbol = step.name === 'call' ? step.text : needsLibrary ? 'print' : undefined
  if (symbol && !state.provided.has(symbol))
    await diagnose('error', { ...step, text: `symbol not found: ${symbol}` }, state)
  return step.name === 'call' ? { ...step, name: 'print', text: state.provided.get(symbol) } : step
}

async function diagnose(severity, { file, span, text }, state) {
  const { libraryFiles, has } = state.options
  if (severity === 'warn' && libraryFiles.includes(file) && !has('--library-warnings')) return
  const [, place = span, message] = /^(?:(\d+,\d+\.\.\d+,\d+) )?(.*)$/s.exec(text)
  state.failed ||= severity === 'error'
  await say(
    has('--msbuild-diagnostics')
      ? `${file}(${place.replace('..', ',')}): ${severity === 'warn' ? 'warning' : severity}: ${message}`
      : `${file}: ${place}: ${severity}: ${message}`
  )
}
