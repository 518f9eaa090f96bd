import * as fs from 'node:fs'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { runCli } from '../support/run-cli.js'
import { scratch } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

const OUTPUT_BYTES = 4 << 20
const TESTS = 4

/** Loaded into the command alone, this notes the bytes that are still reachable at each test's result. */
const GAUGE = `delete process.env.NODE_OPTIONS
require('v8').setFlagsFromString('--expose-gc')
const collect = require('vm').runInNewContext('gc')
const write = process.stdout.write.bind(process.stdout)
process.stdout.write = (text, ...rest) => {
  if (/(pass|fail): /.test(text)) {
    // Buffers are freed only after the collection that finds them.
    collect()
    collect()
    const { heapUsed, external } = process.memoryUsage()
    require('fs').appendFileSync(__dirname + '/bytes', heapUsed + external + ' ')
  }
  return write(text, ...rest)
}`

it("keeps no finished test's output in memory", async () => {
  const tests = Array.from({ length: TESTS }, (_, index) => [
    index,
    `js process.stdout.write(Buffer.alloc(${OUTPUT_BYTES}, 'line ${index} '.repeat(20) + '\\n'))`
  ])
  const gauge = scratch({ 'gauge.cjs': GAUGE })
  const env = { ...SCRIPTED_ENV, NODE_OPTIONS: `--import ${pathToFileURL(path.join(gauge, 'gauge.cjs'))}` }

  const { report } = await runCli(scriptedRepository(Object.fromEntries(tests)), ['--processes', '1'], { env })

  const held = fs.readFileSync(path.join(gauge, 'bytes'), 'utf8').trim().split(' ').map(Number)
  expect([report.tests.filter((test) => test.proposal).length, held.length]).toEqual([TESTS, TESTS])
  expect(held[TESTS - 1] - held[0]).toBeLessThan(OUTPUT_BYTES)
})
