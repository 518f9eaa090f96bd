import { execFile, spawnSync } from 'node:child_process'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { shellCommand } from '../../src/common/text.js'
import { bundleFolder } from '../support/bundle.js'
import type { Variables } from '../support/launch.js'
import { DEAD_END } from '../support/loopback/dead-end.js'
import { runCli } from '../support/run-cli.js'
import { scratch } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository, type ScriptedTests } from '../support/scripted.js'

const TESTS = { a: '', b: { source: 'print a new line', 'run.expected': 'an old line\n' }, c: '' }
const COLOUR = new RegExp(`${'\x1b'}\\[\\d+m`, 'g')
const ERASE = '\r\x1b[K'

const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '')

function inTerminal(variables: Variables, columns = 80, tests: ScriptedTests = TESTS): Promise<string> {
  const entry = path.join(bundleFolder(), 'cli', 'index.js')
  const command = shellCommand([process.execPath, entry, '--dotnet-feed', DEAD_END, '--report-dir', scratch()])
  const { PATH, HOME, DOTNET_ROOT } = process.env
  const env = { PATH, HOME, DOTNET_ROOT, XDG_CACHE_HOME: scratch(), TERM: 'xterm', ...SCRIPTED_ENV, ...variables }
  const args = ['--quiet', '--command', `stty cols ${columns}; ${command}`, '/dev/null']
  return new Promise((resolve) =>
    execFile('script', args, { cwd: scriptedRepository(tests), env }, (_, stdout) => resolve(stdout))
  )
}

/** The lines that stay on the screen. */
const remaining = (output: string) =>
  output
    .replace(COLOUR, '')
    .split('\r\n')
    .map((line) => line.split(ERASE).at(-1))
    .join('\n')

describe.skipIf(!hasScript).concurrent("in a terminal, which needs util-linux's script", () => {
  it('a bar fills and is then erased, and only failures stay, in colour', async () => {
    const output = await inTerminal({})
    expect(output.replace(COLOUR, '')).toMatch(/█{10}░{20} 1\/3[^]*█{30} 3\/3, 1 failed/)
    expect(output).toContain('\x1b[31m❌ 1 tests failed ❌')
    expect(output).toContain('Set up the toolchain…')
    expect(output).toContain('\x1b[7mnew\x1b[27m')
    expect(remaining(output)).toMatch(/fail: integration-tests\/b[^]*2\/3 tests passed\n❌ 1 tests failed ❌\n$/)
    expect(remaining(output)).not.toMatch(/█|░|pass:/)
  })

  it('what failed comes first, a diagnostic is shown on its line, and the toolchain takes one line', async () => {
    const tests = { a: '', b: '// first\nwarn 2,6..2,15 unused' }
    const lines = remaining(await inTerminal({}, 80, tests)).split('\n')
    expect(lines[0]).toMatch(/^❌ fail: integration-tests\/b/)
    expect(lines.slice(2, 7)).toEqual([
      expect.stringMatching(/^integration-tests\/b: new warning \([0-9a-f]{12}\)$/),
      '  2 │ warn 2,6..2,15 unused',
      '    │      ^^^^^^^^^',
      '  + unused',
      '  at integration-tests/b/test.ghul:2'
    ])
    expect(lines.filter((line) => /\.NET|rules/i.test(line))).toEqual([expect.stringMatching(/^Compiler: .{1,70}$/)])
    expect(lines).toContainEqual(expect.stringMatching(/^The whole report: .*report\.html$/))
  })

  it('NO_COLOR leaves the bar, which fits a narrow window as sentences do', async () => {
    const output = await inTerminal({ NO_COLOR: '1' }, 25)
    expect(output).not.toMatch(COLOUR)
    expect(output).toContain(`${ERASE}${'█'.repeat(10)} 3/3, 1 failed`)
    expect(remaining(output)).toContain('integration-tests/b:\nrun.expected differs\n')
  })

  it('a dumb one gets plain lines', async () => {
    const output = await inTerminal({ TERM: 'dumb' })
    expect(output).toContain('✅ pass: integration-tests/a')
    expect(output).toMatch(/^Compiler: .* \(named by GHUL_TEST_COMPILER\)/m)
    expect(output).not.toContain('\x1b')
  })
})

it('FORCE_COLOR colours a pipe, with no bar', async () => {
  const { stdout } = await runCli(scriptedRepository({ a: '' }), [], { env: { ...SCRIPTED_ENV, FORCE_COLOR: '1' } })
  expect(stdout).toContain('\x1b[32m✅ all tests passed ✅')
  expect(stdout).not.toContain(ERASE)
})
