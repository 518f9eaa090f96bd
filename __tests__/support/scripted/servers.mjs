/* global process */
import { spawnSync } from 'node:child_process'
import { constants } from 'node:os'
import { fileURLToPath, URL } from 'node:url'
import { build } from './build.mjs'
import { expand, parseOptions } from './options.mjs'
import { write } from './steps.mjs'

const COMPILER = fileURLToPath(new URL('compiler.mjs', import.meta.url))

/** Answers each line of stdin. As in the real server, a request that is sent before its turn can be lost. */
async function serve(statusOf) {
  let pending = ''
  for await (const chunk of process.stdin.setEncoding('utf8')) {
    pending += chunk
    const [, line] = /^\n*([^\n]+)\n/.exec(pending) ?? []
    if (line === undefined) continue
    if (line === 'quit') return
    pending = ''
    await write(process.stderr, `\u0001build-done ${await statusOf(line)}\n`)
  }
}

/** Builds in this process and its folder, so a step can leak state to the next build, or end the server. */
export function serveBuilds() {
  return serve((responseFile) =>
    build([`@${responseFile}`], true).catch(async (error) => {
      await write(process.stderr, `error: ${error.message}\n`)
      return 1
    })
  )
}

/** Builds in a child, in the request's folder. Only a request with the server's own options counts as served. */
export async function serveForks(args) {
  const own = parseOptions(expand(args))
  if (own.sources.length > 0 || own.target === 'dotnet') {
    await write(process.stderr, 'error: --fork-server takes only libraries, for wasm or llvm\n!!! failed !!!\n')
    process.exit(1)
  }
  const counts = { served: 0, cold: 0 }
  await serve((line) => {
    const [responseFile, cwd] = line.split('\t')
    const isServed = sharedPart(parseOptions(expand([`@${responseFile}`]))) === sharedPart(own)
    counts[isServed ? 'served' : 'cold']++
    const { status, signal } = spawnSync(process.execPath, [COMPILER, `@${responseFile}`], {
      cwd,
      env: { ...process.env, SCRIPTED_FORKED: isServed ? 'true' : undefined },
      stdio: ['ignore', 'inherit', 'inherit']
    })
    return signal ? 128 + constants.signals[signal] : (status ?? 1)
  })
  await write(process.stderr, `\u0001fork-server served ${counts.served} cold ${counts.cold}\n`)
}

function sharedPart({ args, sources }) {
  const isOutput = (word) => word === '-o' || word === '--llvm-output'
  const isShared = (word, index) =>
    word !== '--fork-server' && !sources.includes(word) && !isOutput(word) && !isOutput(args[index - 1])
  return args.filter(isShared).join('\n')
}
