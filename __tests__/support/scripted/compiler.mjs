/* global process */
import { isDue, STEPS, write } from './steps.mjs'

const fs = process.getBuiltinModule('node:fs')

const args = process.argv.slice(2)
const sources = args.filter((word) => word.endsWith('.ghul'))
const formats = args.includes('--format-in-place')
let failed = false

function parse(file) {
  return fs
    .readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .map((source, index) => {
      const [, when, phase, name, text] = /^\s*(?:(once|again) )?(?:(build|format) )?(\S*) ?(.*)$/s.exec(source)
      const line = index + 1
      return {
        file,
        line,
        when,
        phase,
        name,
        text,
        span: `${line},${source.search(/\S/) + 1}..${line},${source.length + 1}`
      }
    })
    .filter(({ name }) => name !== '' && !name.startsWith('//'))
}

function diagnose(severity, { file, span, text }) {
  const [, place = span, message] = /^(?:(\d+,\d+\.\.\d+,\d+) )?(.*)$/s.exec(text)
  failed ||= severity === 'error'
  return write(process.stderr, `${file}: ${place}: ${severity}: ${message}\n`)
}

const COMPILER_STEPS = {
  error: (step) => diagnose('error', step),
  warn: (step) => diagnose('warn', step),
  il: ({ text }) => fs.appendFileSync('il.out', `${text}\n`),
  fail: () => (failed = true)
}

async function take(step) {
  if (!isDue(step)) return
  if (Object.hasOwn(COMPILER_STEPS, step.name)) await COMPILER_STEPS[step.name](step)
  else if (Object.hasOwn(STEPS, step.name)) await STEPS[step.name](step.text, args)
  else await diagnose('error', { ...step, text: `unknown step: ${step.name}` })
}

const steps = sources.flatMap(parse)
const phaseOf = ({ phase, name }) => phase ?? (Object.hasOwn(STEPS, name) ? 'run' : 'build')
for (const step of steps) if (phaseOf(step) === (formats ? 'format' : 'build')) await take(step)

if (formats) {
  for (const file of sources) fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/^[ \t]+|[ \t]+$/gm, ''))
} else if (!failed && !args.includes('--type-check')) {
  const binary = { library: args.includes('--library'), steps: steps.filter((step) => phaseOf(step) === 'run') }
  fs.writeFileSync(args[args.lastIndexOf('-o') + 1], JSON.stringify(binary))
}
await write(process.stderr, failed ? '!!! failed !!!\n' : '*** succeeded ***\n')
process.exitCode = failed ? 1 : 0
