import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { saying } from '../run/one-run.js'
import { runAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { scratch, scratchRepository } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_ENV, scriptedTests } from '../support/scripted.js'

const FILES = {
  ...scriptedTests({
    loops: { source: '', 'data/input.txt': '' },
    'semantic/Closure-capture': '',
    'semantic/enum': { source: '', 'test.json': '{"build_targets": ["dotnet", "wasm"]}' },
    'semantic/enums': '',
    'semantic/twin': '',
    'syntax/twin': ''
  }),
  ...scriptedTests({ hello: '' }, 'examples'),
  'integration-tests/README.md': '',
  'src/main.ghul': ''
}
const repository = scratchRepository(FILES)

async function listed(folder: string, ...args: string[]) {
  const { exitCode, stdout, stderr } = await runCli(path.resolve(repository, folder), ['--list', ...args])
  return { exitCode, names: stdout.replaceAll('integration-tests/', '').trim().split('\n').join(' '), stderr }
}

describe.concurrent('tests are named', () => {
  it.each([
    ['by a file', '.', ['integration-tests/loops/test.ghul', 'examples/hello/test.ghul:3:1'], 'examples/hello loops'],
    ['by a folder of their data', '.', ['integration-tests/loops/data'], 'loops'],
    ['by the end of their path', '.', ['loops', 'syntax', 'semantic/twin/'], 'loops semantic/twin syntax/twin'],
    ['by a text', '.', ['--filter', 'closure', '--filter', '[wasm]'], 'semantic/Closure-capture semantic/enum[wasm]'],
    ['with a target, which as a glob would match enums', '.', ['enum[wasm]'], 'semantic/enum[wasm]'],
    ['less a target', '.', ['*/*/enum*', '!*/*/enum[wasm]'], 'semantic/enum[dotnet] semantic/enums'],
    ['by a glob that only looks like a target', '.', ['integration-tests/loop[wasm]'], 'loops'],
    ['by standing in their suite', 'integration-tests/syntax', [], 'twin'],
    ['by standing in a suite of another name', 'examples', [], 'hello'],
    ['by standing in one', 'integration-tests/loops', [], '.'],
    ['by standing among its data', 'integration-tests/loops/data', [], '..'],
    ['from inside another', 'integration-tests/loops', ['enums'], '../semantic/enums'],
    ['by the nearer of two', 'integration-tests/syntax', ['twin'], 'twin'],
    ['from elsewhere in the checkout', 'src', ['--filter', 'loops'], '../loops']
  ])('%s', async (_, folder, args, names) => {
    expect(await listed(folder, ...args)).toEqual({ exitCode: 0, names, stderr: '' })
  })

  it('from inside a suite that is in no checkout, but not from far above it', async () => {
    const home = scratch(scriptedTests({ a: '' }, 'project/tests'))
    expect((await listed(path.join(home, 'project/tests'))).names).toBe('a')
    expect(await listed(home)).toMatchObject({ exitCode: 1, stderr: saying("'integration-tests' matches no test") })
  })
})

describe.concurrent('a name that matches nothing', () => {
  it('fails, with the nearest names', async () => {
    const meant = {
      lopos: 'integration-tests/loops',
      closure: 'integration-tests/semantic/Closure-capture',
      twin: 'integration-tests/syntax/twin or integration-tests/semantic/twin',
      hello: 'examples/hello',
      'integration-test/loops': 'integration-tests/loops',
      'integration-tests/lops/test.ghul': 'integration-tests/loops',
      'integration-tests/README.md': undefined,
      'src/main.ghul': undefined,
      zzz: undefined
    }
    const { exitCode, names, stderr } = await listed('.', ...Object.keys(meant))
    const offers = [...stderr.matchAll(/'(.+)' matches no test[^?\n]*?(?:Did you mean (.+)\? )?Correct/g)]
    expect(Object.fromEntries(offers.map(([, name, offer]) => [name, offer]))).toStrictEqual(meant)
    expect([exitCode, names]).toEqual([1, ''])
  })

  it('fails as a filter or a target too, though others match', async () => {
    const { exitCode, stderr } = await listed('.', 'semantic', 'loops[llvm]', '--filter=enum', '--filter=closer')
    expect(exitCode).toBe(1)
    expect(stderr).toContain('integration-tests/loops is not built for llvm in this configuration.')
    expect(stderr).toMatch(/No test has 'closer' in its name, of 5 tests found. Did you mean \S+Closure-capture\?/)
  })

  it('fails the action, which takes no guess', async () => {
    const tests = 'loops\nintegration-tests/loops/test.ghul'
    const { exitCode, report } = await runAction(scratchRepository(FILES), { inputs: { ...SCRIPTED, tests } })
    expect([exitCode, report.tests]).toEqual([1, []])
    expect(report.problems).toEqual([saying('Did you mean integration-tests/loops?'), saying('matches no test')])
  })
})

it('runs from inside a test with no argument, and suggests a command that works there', async () => {
  const folder = path.join(scratchRepository(scriptedTests({ a: 'print x', b: 'print y' })), 'integration-tests/a')
  const { stdout, report } = await runCli(folder, [], { env: SCRIPTED_ENV })
  expect(report.tests.map((test) => test.path)).toEqual(['integration-tests/a'])
  expect(stdout).toMatch(/To accept the changes of 1 test: ghul-test capture .* \.\/\n/)
})
