import * as os from 'node:os'
import { Argument, InvalidArgumentError, program } from 'commander'
import { chooseCompiler } from '../../__tests__/support/choose-compiler.js'
import { setUpDotnet } from '../../__tests__/support/dotnet.js'
import { Machine } from './machine.js'
import { benchMeasures } from './measures.js'
import { benchOverhead } from './overhead.js'
import { benchMsbuild, benchSuite } from './whole-runs.js'

/** The parts in the order they run, each with its number of tests. */
const SIZES = { overhead: 1500, measures: 20, msbuild: 12, suite: 200 }

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text)
  throw new InvalidArgumentError('It must be a whole number above 0.')
}

program
  .name('npm run bench --')
  .description("Times dist/ against ghul-test's way of running a suite. docs/speed.md has the method.")
  .addArgument(new Argument('[parts...]', 'the parts to run; all by default').choices(Object.keys(SIZES)))
  .option('--size <tests>', `the number of tests, in place of ${JSON.stringify(SIZES)}`, count)
  .parse()
if (process.platform === 'win32')
  program.error('The baseline needs sh, grep, sort, diff, ln and xargs: use Linux or macOS.')

const wants = (part: keyof typeof SIZES) => program.args.length === 0 || program.args.includes(part)
const sizeOf = (part: keyof typeof SIZES): number => program.opts().size ?? SIZES[part]

const { version } = await setUpDotnet()
const gigabytes = Math.round(os.totalmem() / 2 ** 30)
console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${gigabytes} GiB, load ${os.loadavg()[0].toFixed(1)}`
)
console.log(`${os.type()} ${os.arch()}, Node ${process.versions.node}, .NET SDK ${version}`)

if (wants('overhead')) await benchOverhead(sizeOf('overhead'))
if (wants('measures') || wants('msbuild') || wants('suite')) {
  const compiler = await chooseCompiler()
  console.log(`\n${compiler.description}`)
  const machine = await Machine.with(compiler)
  if (wants('measures')) await benchMeasures(machine, sizeOf('measures'))
  if (wants('msbuild')) await benchMsbuild(machine, sizeOf('msbuild'))
  if (wants('suite')) console.log(`\n${await benchSuite(machine, sizeOf('suite'))}`)
}
