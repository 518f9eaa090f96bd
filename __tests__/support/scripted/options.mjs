/* global process */
const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

export const HAS_SERVERS = Boolean(process.env.SCRIPTED_SERVES)

/** A mistake in the command line, which is reported without a stack trace. */
export class InputError extends Error {}

const words = (text) => text.trim().split(/\s+/)
const SWITCHES = words(`--v3 --test-run --dotnet --debug --library --library-warnings --global-namespace
  --type-check -G --no-type-check -g --assembler -S --msbuild-diagnostics --format-in-place --fork-server
  --trace-inference`)
const SETTINGS = words(`-o -a --reference --sdk-ref-path --resource --define --version --target-framework
  --assembly-info-string --underscore-access --default-use --suppress --warn-as-error --warn-as-hint --warn-as-info
  --target --optimise --wasm-loader --library-source --wat --llvm-output`)
const FORMS = {
  '--target': [/^(dotnet|wasm|llvm)$/, 'dotnet, wasm or llvm'],
  '--optimise': [/^[0-3]$/, '0, 1, 2 or 3'],
  '--library-source': [/^[^@=]+@[^=]+=./, '<name>@<version>=<root>']
}

/** Drops empty arguments, and puts the words of each response file in its place. */
export function expand(args) {
  return args.flatMap((argument) => {
    if (!argument.startsWith('@')) return argument ? [argument] : []
    const found = fs.readFileSync(argument.slice(1), 'utf8').matchAll(/"([^"]*)"?|'([^']*)'?|(\S+)/g)
    return expand([...found].map((match) => match[1] ?? match[2] ?? match[3]))
  })
}

export function parseOptions(args) {
  const [given, files, unknown] = [[], [], []]
  for (const remaining = [...args]; remaining.length > 0;) {
    const word = remaining.shift()
    if (SWITCHES.includes(word)) given.push([word, ''])
    else if (SETTINGS.includes(word)) given.push([word, checked(word, remaining.shift())])
    else if (word.startsWith('-')) unknown.push(`unknown option: ${word}`)
    else if (word.endsWith('.ghul')) files.push(word)
    else unknown.push(`unrecognized argument: ${word}`)
  }
  const all = (...names) => given.filter(([name]) => names.includes(name)).map(([, value]) => value)
  const has = (...names) => all(...names).length > 0
  const last = (name) => all(name).at(-1)
  const roots = libraryRoots(all('--library-source'))
  const libraryFiles = files.filter((file) => roots.some((root) => path.resolve(file).startsWith(root)))
  const sources = files.filter((file) => !libraryFiles.includes(file))
  const writes = !has('--type-check', '-G', '--no-type-check', '-g', '--assembler', '-S')
  const [target, output] = [last('--target') ?? 'dotnet', last('-o') ?? 'binary.exe']
  const isExecutable = writes && !has('--library')
  const loader = last('--wasm-loader') ?? process.env.SCRIPTED_OWN_LOADER
  return { loader, args, all, has, last, sources, libraryFiles, unknown, target, output, writes, isExecutable }
}

/** A file is a library's by lying under its root, wherever it stands among the arguments. So roots cannot overlap. */
function libraryRoots(declarations) {
  const roots = [...new Set(declarations.map((each) => path.resolve(each.slice(each.indexOf('=') + 1)) + path.sep))]
  for (const root of roots) {
    const inner = roots.find((other) => other !== root && other.startsWith(root))
    if (inner) throw new InputError(`library roots ${root} and ${inner} overlap`)
  }
  return roots
}

function checked(option, value) {
  if (value === undefined) throw new InputError(`${option} needs a value`)
  const [form, description] = FORMS[option] ?? [/^/]
  if (!form.test(value)) throw new InputError(`${option} must be ${description}, not ${value}`)
  return value
}
