import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Report } from '../../src/model/report.js'
import { bundleFolder } from './bundle.js'
import { ISOLATED_GIT, scratch } from './scratch.js'

/** Variables laid over the usual ones. Undefined removes one. */
export type Variables = Record<string, string | undefined>

export interface Ended {
  /** Null after death by a signal. */
  exitCode: number | null
  signal: NodeJS.Signals | null
  stdout: string
  stderr: string
  /** Both streams, in the order they arrived. */
  log: string
}

export interface Reported {
  reportDir: string
  /** Reads report.json, and throws with the log if there is none. */
  readonly report: Report
}

export interface Running<Result> {
  /** Cancel with `child.kill('SIGINT')`; type with `child.stdin.write`. */
  child: ChildProcessWithoutNullStreams
  /** Waits until the log holds this text beyond the last text waited for, or until the condition holds. */
  waitFor(wanted: string | (() => boolean)): Promise<void>
  finished: Promise<Result>
}

const NOT_INHERITED =
  /^(GITHUB_|GH_|RUNNER_|ACTIONS_|INPUT_|STATE_|GHUL_|GIT_|VITEST|npm_)|^(CI|HOST|TARGET|TEST_PROCESSES|NO_COLOR|FORCE_COLOR|NODE_ENV)$/i

/**
 * A short run that calls the API spends a quarter of its time optimising fetch's WebAssembly parser. The flag stops
 * that, but makes Node compile its own modules anew, which is a loss for other runs. The benchmark gets no such help.
 */
function nodeFlags({ INPUT_TOKEN }: Variables): string[] {
  return process.env.VITEST && INPUT_TOKEN ? ['--liftoff-only'] : []
}

function environment(variables: Variables): Variables {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name))
  return {
    ...Object.fromEntries(inherited),
    ...ISOLATED_GIT,
    // Loading certificates can triple the time Node takes to start, and loopback services need none.
    NODE_EXTRA_CA_CERTS: undefined,
    SCRIPTED_STATE: scratch(),
    ...variables
  }
}

/** Starts a bundle with GHUL_TEST_NODE or this node, free of whatever CI or settings surround the tests. */
export function launch(bundle: 'action' | 'cli', args: string[], cwd: string, variables: Variables): Running<Ended> {
  const entry = path.join(bundleFolder(), bundle, 'index.js')
  if (!fs.existsSync(entry)) throw new Error(`${entry} does not exist. Run \`npm run bundle\`.`)
  const node = process.env.GHUL_TEST_NODE || process.execPath
  const child = spawn(node, [...nodeFlags(variables), entry, ...args], { cwd, env: environment(variables) })
  child.stdin.on('error', () => undefined)

  const output = { stdout: '', stderr: '', log: '' }
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      output[stream] += text
      output.log += text
    })
  }
  let closed = false
  const finished = new Promise<Ended>((resolve, reject) => {
    child.on('error', reject).on('close', (exitCode, signal) => {
      closed = true
      resolve({ exitCode, signal, ...output })
    })
  })

  let seen = 0
  const appears = (text: string) => {
    const index = output.log.indexOf(text, seen)
    if (index >= 0) seen = index + text.length
    return index >= 0
  }
  const waitFor = async (wanted: string | (() => boolean)) => {
    while (!(typeof wanted === 'string' ? appears(wanted) : wanted())) {
      if (closed) throw new Error(`The ${bundle} ended while waiting for ${wanted}:\n${output.log}`)
      await sleep(20)
    }
  }
  return { child, waitFor, finished }
}

export function withReport<Result extends Ended>(result: Result, reportDir: string): Result & Reported {
  const file = path.join(reportDir, 'report.json')
  const get = () => {
    if (!reportDir || !fs.existsSync(file)) throw new Error(`The run wrote no report.json:\n${result.log}`)
    return JSON.parse(fs.readFileSync(file, 'utf8'))
  }
  // Not enumerable, so that printing or matching a run with no report does not throw.
  return Object.defineProperty({ ...result, reportDir }, 'report', { get }) as Result & Reported
}

/** Each test's status by its path. */
export function statuses({ report }: Reported): Record<string, string> {
  return Object.fromEntries(report.tests.map((test) => [test.path, test.status]))
}
