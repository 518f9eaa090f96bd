// The least that a served run could do: the builds and the programs, with no set-up, comparing or checking.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import * as os from 'node:os'
import * as path from 'node:path'
import { createInterface } from 'node:readline'
import { compilerTuning } from '../../src/toolchain/compiler/commands.js'
import { referenceArguments } from '../../src/toolchain/compiler/references.js'
import { setUpDotnet } from '../../__tests__/support/dotnet.js'
import { scratch } from '../../__tests__/support/scratch.js'
import { buildStandIn } from '../../__tests__/support/stand-in.js'
import { timed } from './timing.js'

interface Job {
  folder: string
  responseFile: string
  /** The status that the build must end with, for its time to count. */
  status: string
  isProgram: boolean
}

function jobOf(folder: string, references: string[], runtimeDll: string): Job {
  const names = fs.readdirSync(folder)
  const flags = fs.readFileSync(path.join(folder, 'ghulflags'), 'utf8').split(/\s+/).filter(Boolean)
  const sources = names.filter((name) => name.endsWith('.ghul')).map((name) => path.join(folder, name))
  const words = ['--v3', '--test-run', ...flags, ...references, ...sources, '-o', path.join(folder, 'binary.exe')]
  const responseFile = path.join(folder, 'request.rsp')
  fs.writeFileSync(responseFile, words.map((word) => `"${word}"\n`).join(''))
  fs.symlinkSync(runtimeDll, path.join(folder, path.basename(runtimeDll)))
  const status = names.includes('err.expected') ? '1' : '0'
  return { folder, responseFile, status, isProgram: names.includes('run.expected') }
}

/** Takes jobs until none is left, on one server that is never replaced. */
async function work(jobs: Job[], dll: string, variables: Record<string, string>): Promise<void> {
  const env = { ...process.env, ...variables, ...compilerTuning(process.env) }
  const server = spawn('dotnet', [dll, '--build-server'], { cwd: scratch(), env, stdio: ['pipe', 'ignore', 'pipe'] })
  const lines = createInterface(server.stderr)[Symbol.asyncIterator]()
  const nextStatus = async (): Promise<string | undefined> => {
    const { done, value } = await lines.next()
    return done ? undefined : (/build-done (\d+)$/.exec(value)?.[1] ?? nextStatus())
  }
  try {
    for (let job = jobs.shift(); job; job = jobs.shift()) {
      server.stdin.write(`${job.responseFile}\n`)
      if ((await nextStatus()) !== job.status) throw new Error(`${job.folder} was not built as it should be`)
      if (!job.isProgram) continue
      const [status] = await once(spawn('dotnet', ['binary.exe'], { cwd: job.folder, stdio: 'ignore' }), 'exit')
      if (status !== 0) throw new Error(`The program of ${job.folder} ended with ${status}`)
    }
  } finally {
    server.stdin.end()
  }
}

/** Times the tests in `suite` on the stand-in, with a server for each core and the runtime settings that a run gives it. */
export async function timeFloor(suite: string, variables: Record<string, string>): Promise<{ seconds: number }> {
  const { dll, runtimeDll } = buildStandIn()
  const references = referenceArguments('all', await setUpDotnet(), '10.0', runtimeDll)
  const jobs = fs.readdirSync(suite).map((name) => jobOf(path.join(suite, name), references, runtimeDll))
  return timed(async () => {
    await Promise.all(Array.from({ length: os.availableParallelism() }, () => work(jobs, dll, variables)))
    return {}
  })
}
