/* global process */
// Importing these would load their promise and stream halves too, in each of thousands of starts.
const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

const WRITES_NO_BINARY = ['--type-check', '-G', '--no-type-check', '-g', '--assembler', '-S']

const [tested, recordings, ...args] = process.argv.slice(2)
const recording = path.join(recordings, path.relative(tested, process.cwd()))
if (!fs.existsSync(recording)) throw new Error(`There is no recording at ${recording}`)

const has = (name) => fs.existsSync(path.join(recording, name))
// Latin-1 carries any bytes through unchanged.
const read = (name) =>
  has(name) ? fs.readFileSync(path.join(recording, name), 'latin1').replace(/^\xef\xbb\xbf/, '') : ''
const lines = (name) => read(name).split(/\r?\n/).filter(Boolean)
const scramble = (line) => [...line].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0, 7)

function build() {
  const errors = lines('err.expected')
  const diagnostics = [...errors, ...lines('warn.expected')]
  if (has('il.expected')) fs.writeFileSync('il.out', read('il.expected'), 'latin1')
  if (!has('fail.expected')) fs.writeFileSync(args[args.lastIndexOf('-o') + 1], recording)
  const failed = has('fail.expected') && (errors.length > 0 || !args.some((flag) => WRITES_NO_BINARY.includes(flag)))
  return { failed, diagnostics: diagnostics.sort((a, b) => scramble(a) - scramble(b)) }
}

function format() {
  const sources = args.filter((word) => word.endsWith('.ghul'))
  const parts = read('format.expected').split(/^\/\/ === (.+) ===\r?\n/m)
  for (const source of sources) {
    fs.writeFileSync(source, sources.length > 1 ? parts[parts.indexOf(path.basename(source)) + 1] : parts[0], 'latin1')
  }
  return { failed: false, diagnostics: [] }
}

const { failed, diagnostics } = args.includes('--format-in-place') ? format() : build()
fs.writeFileSync(2, [...diagnostics, failed ? '!!! failed !!!' : '*** succeeded ***', ''].join('\n'), 'latin1')
process.exitCode = failed ? 1 : 0
