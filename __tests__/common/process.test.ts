import * as fs from 'node:fs'
import * as os from 'node:os'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { describeTermination, type ProcessOptions, runProcess, succeeded } from '../../src/common/process.js'
import { expectEnded, STUBBORN } from '../run/processes.js'
import { scratch } from '../support/scratch.js'

const MIB = 1024 * 1024
const cwd = scratch()

const run = (command: string[], options: Partial<ProcessOptions> = {}) =>
  runProcess(command, { cwd, timeoutSeconds: 60, ...options })
const node = (script: string, options: Partial<ProcessOptions> = {}) => run([process.execPath, '-e', script], options)

/** A script that starts a child on its own pipes and prints the child's pid. */
const startChild = (options = '') => `
  const child = require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(STUBBORN)}], { stdio: 'inherit', ${options} })
  child.unref()
  console.log(child.pid);`

describe.concurrent('a process that ends by itself', () => {
  it('gives its status and both streams, in its own folder and environment', async () => {
    const env = { WORD: 'ghūl' }
    const result = await node('console.log(process.cwd()); console.error(process.env.WORD); process.exitCode = 3', {
      env
    })
    expect([result.stdout.toString(), result.stderr.toString()]).toEqual([`${cwd}\n`, 'ghūl\n'])
    expect(describeTermination(result.termination)).toBe('exited with status 3')
    expect(succeeded(result)).toBe(false)
  })

  // Windows has no signals to send.
  it.skipIf(isWindows)('reports death by a signal as a shell does', async () => {
    const { termination } = await node(`process.kill(process.pid, 'SIGKILL')`)
    expect(termination).toEqual({ how: 'exited', status: 137, signal: 'SIGKILL' })
    expect(describeTermination(termination)).toBe('was killed by SIGKILL')
  })

  it('keeps every byte, however the output is chunked', async () => {
    const bytes = [...Buffer.from('ū😀\r\n'), 0xff, 0, 0x41]
    const { stdout } = await node(`${JSON.stringify(bytes)}.forEach((byte, index) =>
      setTimeout(() => process.stdout.write(Buffer.of(byte)), index * 5))`)
    expect([...stdout]).toEqual(bytes)
  })

  it('keeps the outputs of parallel processes apart', async () => {
    const words = ['a', 'b', 'c', 'd']
    const results = await Promise.all(words.map((word) => node(`process.stdout.write('${word}')`)))
    expect(results.map((result) => result.stdout.toString())).toEqual(words)
  })

  it('passes arguments verbatim', async () => {
    const args = ['', 'a b', '"q"', "it's", '$HOME', '*', 'back\\', 'é']
    const { stdout } = await run([process.execPath, '-p', 'JSON.stringify(process.argv.slice(1))', ...args])
    expect(JSON.parse(stdout.toString())).toEqual(args)
  })

  // Windows cannot start a script by its #! line.
  it.skipIf(isWindows)('starts a command whose path has spaces and quotes', async () => {
    const name = `it's a "tool", é/back\\slash run`
    const file = path.join(scratch({ [name]: '#!/bin/sh\necho ran' }), name)
    fs.chmodSync(file, 0o755)
    expect((await run([file])).stdout.toString()).toBe('ran\n')
  })
})

describe.concurrent('input', () => {
  const ECHO = 'process.stdin.pipe(process.stdout)'

  it('is empty unless given', async () => {
    const result = await node(ECHO)
    expect([succeeded(result), result.stdout.length]).toEqual([true, 0])
  })

  it('flows while the output is read', async () => {
    const input = Buffer.alloc(4 * MIB, 'ghūl\n')
    expect((await node(ECHO, { input })).stdout.equals(input)).toBe(true)
  })

  it('may be left unread', async () => {
    expect(succeeded(await node('0', { input: Buffer.alloc(8 * MIB) }))).toBe(true)
  })

  it('can answer a prompt, in order in the transcript', async () => {
    const { stdout } = await node(`process.stdout.write('name? '); ${ECHO}`, {
      input: (stdin, transcribe) => () => {
        if (stdin.writableEnded) return
        transcribe(Buffer.from('[typed]'))
        stdin.end('ghūl')
      }
    })
    expect(stdout.toString()).toBe('name? [typed]ghūl')
  })
})

describe.concurrent('a command that cannot start', () => {
  it.each([
    ['is missing', ['no-such-ghul-tool'], {}, /no-such-ghul-tool$/],
    ['has no folder to run in', [process.execPath], { cwd: path.join(cwd, 'gone') }, /does not exist/],
    ['has a NUL in an argument', [process.execPath, 'a\0b'], {}, /NUL/],
    ['has more arguments than the system allows', [process.execPath, 'x'.repeat(4 * MIB)], {}, /E2BIG|ENAMETOOLONG/]
  ])('says why when it %s', async (_, command, options, reason) => {
    const { termination } = await run(command, options)
    expect(termination.how).toBe('not-started')
    expect(describeTermination(termination)).toMatch(reason)
  })

  // Windows cannot start a script by its #! line.
  it.skipIf(isWindows)('says so when its interpreter is missing', async () => {
    const file = path.join(scratch({ check: '#!/no/such/shell\n' }), 'check')
    fs.chmodSync(file, 0o755)
    expect((await run([file])).termination.how).toBe('not-started')
  })
})

describe.concurrent('an unruly process', () => {
  // Windows has no SIGTERM to ignore.
  it.skipIf(isWindows)('ends at the timeout with its children, though all ignore SIGTERM', async () => {
    const result = await run(['sh', '-c', 'trap "" TERM; sleep 120 & echo $!; wait'], { timeoutSeconds: 2 })
    expect(result.termination).toEqual({ how: 'timed-out' })
    await expectEnded(result.stdout)
  })

  // Windows has no process groups by which to find the child.
  it.skipIf(isWindows)('is done when it exits, and a child that holds its pipes is ended', async () => {
    const result = await node(startChild())
    expect(succeeded(result)).toBe(true)
    await expectEnded(result.stdout)
  })

  it('is done when it exits, even if the holder of its pipes cannot be found', async () => {
    const result = await node(startChild('detached: true'))
    process.kill(Number(result.stdout.toString()), 'SIGKILL')
    expect(succeeded(result)).toBe(true)
  })

  it('ends on cancellation, with a child that left its process group', async () => {
    const controller = new AbortController()
    let printed: Buffer = Buffer.alloc(0)
    const running = node(startChild('detached: true') + STUBBORN, {
      signal: controller.signal,
      input: () => (chunk) => {
        printed = chunk
        controller.abort()
      }
    })
    await expect(running).rejects.toThrow(/abort/)
    await expectEnded(printed)
  })

  it('never starts once cancelled', async () => {
    const folder = scratch()
    const running = node(`require('fs').writeFileSync('ran', '')`, { cwd: folder, signal: AbortSignal.abort() })
    await expect(running).rejects.toThrow(/abort/)
    expect(fs.readdirSync(folder)).toEqual([])
  })

  it('may write exactly 64 MiB', async () => {
    const result = await node(`process.stdout.write(Buffer.alloc(${64 * MIB}, 'x'))`)
    expect([succeeded(result), result.stdout.length]).toEqual([true, 64 * MIB])
  })

  it('fails for one byte more, even if it then exits', async () => {
    const { termination } = await node(`process.stdout.write(Buffer.alloc(${64 * MIB + 1}, 'x'))`)
    expect(describeTermination(termination)).toBe('wrote more than 64 MiB to stdout')
  })

  it('is stopped when it writes without end', async () => {
    const result = await node(`const more = () => process.stderr.write(Buffer.alloc(${MIB}), more); more()`)
    expect(result.termination).toEqual({ how: 'overflowed', stream: 'stderr' })
    expect(result.stderr.length).toBeLessThanOrEqual(64 * MIB)
  })
})

// On Windows, .NET's pipes are not files.
it.skipIf(isWindows)('a killed process leaves none of the files that .NET opens for debuggers', async () => {
  const filesOf = (pid: number) =>
    [`clr-debug-pipe-${pid}-1-in`, `dotnet-diagnostic-${pid}-1-socket`].map((name) => path.join(os.tmpdir(), name))
  const pidFile = path.join(scratch(), 'pid')
  const stop = new AbortController()
  const running = node(`fs.writeFileSync(${JSON.stringify(pidFile)}, '' + process.pid); ${STUBBORN}`, {
    signal: stop.signal
  })
  await expect.poll(() => fs.readFileSync(pidFile, 'utf8'), { timeout: 60_000 }).not.toBe('')
  const [its, others] = [Number(fs.readFileSync(pidFile, 'utf8')), process.pid].map(filesOf)
  for (const file of [...its, ...others]) fs.writeFileSync(file, '')
  stop.abort()
  await expect(running).rejects.toThrow()
  const left = [...its, ...others].filter((file) => fs.existsSync(file))
  for (const file of left) fs.rmSync(file)
  expect(left).toEqual(others)
})
