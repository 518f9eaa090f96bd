import * as os from 'node:os'
import { Argument, InvalidArgumentError, Option, program } from 'commander'
import { chooseCompiler, standInCompiler } from '../../__tests__/support/choose-compiler.js'
import { setUpDotnet } from '../../__tests__/support/dotnet.js'
import { benchLarge, LARGE_ROWS } from './large.js'
import { Machine } from './machine.js'
import { benchOverhead } from './overhead.js'
import { benchShards } from './shards.js'
import { benchWatch } from './watch.js'
import { benchFew, benchProjects, benchRed, benchSuite } from './whole-runs.js'

/** The parts in the order they run, each with its number of tests. */
const SIZES: Record<string, number> = {
  overhead: 300,
  suite: 200,
  few: 10,
  red: 100,
  projects: 40,
  watch: 200,
  large: 1500,
  shards: 1500
}

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text)
  throw new InvalidArgumentError('It must be a whole number above 0.')
}

program
  .name('npm run bench --')
  .description("Times dist/ against ghul-test's way of running a suite. docs/speed.md has the method.")
  .addArgument(new Argument('[parts...]', 'the parts to run; all by default').choices(Object.keys(SIZES)))
  .option('--size <tests>', `the number of tests, in place of ${JSON.stringify(SIZES)}`, count)
  .addOption(new Option('--rows <rows...>', 'the rows of `large` to run').choices(LARGE_ROWS).default(LARGE_ROWS))
  .parse()
if (process.platform === 'win32')
  program.error('The baseline needs sh, grep, sort, diff, ln and xargs: use Linux or macOS.')

const wants = (part: string) => program.args.length === 0 || program.args.includes(part)
const sizeOf = (part: string): number => program.opts().size ?? SIZES[part]

const { version } = await setUpDotnet()
const gigabytes = Math.round(os.totalmem() / 2 ** 30)
console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${gigabytes} GiB, load ${os.loadavg()[0].toFixed(1)}`
)
console.log(`${os.type()} ${os.arch()}, Node ${process.versions.node}, .NET SDK ${version}`)

if (wants('overhead')) await benchOverhead(sizeOf('overhead'))
const compiled = Object.entries({ suite: benchSuite, few: benchFew, red: benchRed }).filter(([part]) => wants(part))
if (compiled.length > 0) {
  const machine = await Machine.with(await chooseCompiler())
  for (const [part, bench] of compiled) await bench(machine, sizeOf(part))
}
if (wants('projects')) {
  const machine = await Machine.with(standInCompiler("these projects reference the stand-in's ghul.runtime"))
  await benchProjects(machine, sizeOf('projects'))
}
if (wants('watch'))
  await benchWatch(await Machine.with(standInCompiler('docs/speed.md times its server')), sizeOf('watch'))
if (wants('large')) {
  const machine = await Machine.with(standInCompiler('the sources are written for it'))
  await benchLarge(machine, sizeOf('large'), program.opts().rows)
}
if (wants('shards')) await benchShards(sizeOf('shards'))
