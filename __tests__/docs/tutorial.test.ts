import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { promisify } from 'node:util'
import { expect, it } from 'vitest'
import { bundleFolder } from '../support/bundle.js'
import { PROJECT } from '../support/cached-build.js'
import { DEAD_END } from '../support/loopback/dead-end.js'
import { git, ISOLATED_GIT, scratch } from '../support/scratch.js'
import { buildStandIn } from '../support/stand-in.js'

const page = fs.readFileSync(path.join(PROJECT, 'docs/tutorial.md'), 'utf8')

/** Each block of commands, with the lines of the block of output that follows it. */
const steps = [...page.matchAll(/^```sh\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)].map(
  ([, commands = '', output = '']) => ({ commands, lines: output.split('\n').filter(Boolean) })
)

/** The installed command, with the addresses of downloads leading nowhere. */
const COMMAND = `ghul-test() {
  case "$1" in '' | capture) set -- "$@" --dotnet-feed ${DEAD_END} --releases-url ${DEAD_END} ;; esac
  "$NODE" "$BUNDLE" "$@"
}`
const STEP_END = '<end of step>'

it.skipIf(process.platform === 'win32')('prints what the tutorial says, with the stand-in compiler', async () => {
  const folder = scratch()
  const inherited = Object.entries(process.env).filter(([name]) => /^(PATH|HOME|DOTNET_.*)$/.test(name))
  const env = {
    ...Object.fromEntries(inherited),
    ...ISOLATED_GIT,
    GIT_CONFIG_GLOBAL: path.join(scratch({ config: '[user]\nname = test\nemail = test@example.invalid\n' }), 'config'),
    NODE: process.env.GHUL_TEST_NODE || process.execPath,
    BUNDLE: path.join(bundleFolder(), 'cli/index.js'),
    GHUL_TEST_COMPILER: buildStandIn().dll,
    XDG_CACHE_HOME: scratch(),
    TMPDIR: scratch()
  }
  const script = steps.map(({ commands }) => `${commands}echo '${STEP_END}'`)
  const prelude = ['exec 2>&1', 'set -E', `trap 'echo "<status $?>"' ERR`, COMMAND]

  const { stdout } = await promisify(execFile)('bash', ['-c', [...prelude, ...script].join('\n')], { cwd: folder, env })

  const outputs = stdout.split(STEP_END)
  expect(page.match(/^```text$/gm)).toHaveLength(steps.filter(({ lines }) => lines.length > 0).length)
  steps.forEach(({ commands, lines }, index) => {
    const output = outputs[index] ?? ''
    const shown = output.split('\n').filter((line) => lines.includes(line))
    expect(shown, commands + output).toEqual(lines)
    expect(output.includes('<status'), commands + output).toBe(lines.includes('0/2 tests passed'))
  })
  expect(stdout).toMatch(/report\.html$/m)
  const repository = path.join(folder, 'greeter')
  expect(git(repository, 'status', '--porcelain')).toBe('')
  expect(git(repository, 'diff', '--name-only', 'HEAD~').split('\n')).toEqual([
    'integration-tests/hello-world/run.expected',
    'integration-tests/hello-world/test.ghul'
  ])
})
