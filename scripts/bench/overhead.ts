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
// Only the tests of the shards' benchmark have such a file.
const SLEEP = '[ ! -f seconds ] || { read -r seconds <seconds; sleep "$seconds"; }'
const TOOLS = {
  compiler: `[ "$1" != --help ] || exit 0\n${SLEEP}\nexec >&2\n${show('err.expected')}\n${show('warn.expected')}
if [ -f fail.expected ]; then echo '!!! failed !!!'; exit 1; fi
: >binary.exe\necho '*** succeeded ***'\n`,
  target: `${show('run.expected')}\n`,
  'usage.cjs': `process.on('exit', () => require('fs').writeFileSync(__filename + '.json', JSON.stringify(process.resourceUsage())))`
}

export function replayTools() {
  const tools = scratch(TOOLS)
  return { tools, inputs: { compiler: `/bin/sh "${tools}/compiler"`, target: `/bin/sh "${tools}/target"` } }
}

async function replayed(size: number) {
  const { tools, inputs } = replayTools()
  const workspace = scratch(suiteOf(passingTests(size)))
  const env = { NODE_OPTIONS: `--require "${tools}/usage.cjs"` }
  const run = checked('replay', await timeAction(workspace, { inputs, env }), { total: size, failed: [] })
  const used: NodeJS.ResourceUsage = JSON.parse(fs.readFileSync(`${tools}/usage.cjs.json`, 'utf8'))
  const cpuSeconds = ((used.userCPUTime + used.systemCPUTime) / 1e6).toFixed(1)
  const usage = `${cpuSeconds} s of its own CPU; peak ${Math.round(used.maxRSS / 1024)} MB`
  return { seconds: run.seconds, usage, tools, workspace }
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
  row(`${size} tests`, small, `${extra} ms a test above xargs; ${small.usage}`)
  const large = await replayed(size * 10)
  row(`${size * 10} tests`, large, `${ratio(large, small)} the time; ${large.usage}`)
  remove(large.workspace)
}
