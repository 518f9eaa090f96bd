import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as os from 'node:os'
import * as path from 'node:path'
import { remove } from '../../src/common/files.js'
import { scratch } from '../../__tests__/support/scratch.js'
import { timeAction } from './machine.js'
import { passingTests, SUITE, suiteOf } from './suite.js'
import { checked, ratio, row, timed } from './timing.js'

// Unlike the tests' replay these start no other process, whose time would hide the runner's.
const show = (name: string) => `[ ! -f ${name} ] || while IFS= read -r line; do printf '%s\\n' "$line"; done <${name}`
const TOOLS = {
  compiler: `[ "$1" != --help ] || exit 0\nexec >&2\n${show('err.expected')}\n${show('warn.expected')}
if [ -f fail.expected ]; then echo '!!! failed !!!'; exit 1; fi
: >binary.exe\necho '*** succeeded ***'\n`,
  target: `${show('run.expected')}\n`,
  'peak.cjs': `process.on('exit', () => require('fs').writeFileSync(__filename + '.kb', String(process.resourceUsage().maxRSS)))`
}

async function replayed(size: number) {
  const tools = scratch(TOOLS)
  const workspace = scratch(suiteOf(passingTests(size)))
  const inputs = { compiler: `/bin/sh "${tools}/compiler"`, target: `/bin/sh "${tools}/target"` }
  const env = { NODE_OPTIONS: `--require "${tools}/peak.cjs"` }
  const run = checked('replay', await timeAction(workspace, { inputs, env }), { total: size, failed: [] })
  const megabytes = Math.round(Number(fs.readFileSync(`${tools}/peak.cjs.kb`, 'utf8')) / 1024)
  return { seconds: run.seconds, megabytes, tools, workspace }
}

/** Starts the same processes with nothing else to do. Each shell enters the folder and then is the tool. */
function withXargs({ workspace, tools }: { workspace: string; tools: string }) {
  const folders = fs.readdirSync(path.join(workspace, SUITE)).map((name) => path.join(workspace, SUITE, name))
  const programs = folders.filter((folder) => fs.existsSync(path.join(folder, 'run.expected')))
  const jobs = [...folders.map((each) => `${each}\0compiler\0`), ...programs.map((each) => `${each}\0target\0`)]
  const script = `cd "$0"; trap 'exit 0' EXIT; . "${tools}/$1"`
  const args = ['-0', '-n', '2', '-P', String(os.availableParallelism()), 'sh', '-c', script]
  return timed(async () => ({
    output: execFileSync('xargs', args, { input: jobs.join(''), stdio: 'pipe', maxBuffer: Infinity })
  }))
}

export async function benchOverhead(size: number): Promise<void> {
  console.log("\nThe runner's own cost, on a suite replayed by shell scripts")
  row('1 test', await replayed(1))
  const small = await replayed(size)
  const bare = await withXargs(small)
  row(`${size} tests through xargs -P`, bare)
  const extra = (((small.seconds - bare.seconds) * 1000) / size).toFixed(1)
  row(`${size} tests`, small, `${extra} ms a test above xargs; peak ${small.megabytes} MB`)
  const large = await replayed(size * 10)
  row(`${size * 10} tests`, large, `${ratio(large, small)} the time; peak ${large.megabytes} MB`)
  remove(large.workspace)
}
