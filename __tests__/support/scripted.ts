/**
 * A compiler and a target that do what a test's source says, one step a line. Blank lines and `//` comments
 * do nothing, and an unknown step is an error.
 *
 * The compiler's own steps:
 *     error TEXT, warn TEXT    a diagnostic that covers this line; an error fails the build
 *     error 2,5..2,9 TEXT      the same at another place
 *     il TEXT                  a line of il.out
 *     fail                     fails the build with no diagnostic
 *
 * The program's steps. After `build` the compiler takes one instead, and after `format` the formatter:
 *     print TEXT, eprint TEXT  a line on stdout, or on stderr (where diagnostics go)
 *     random                   prints a line that differs each time
 *     echo                     copies stdin to stdout
 *     write NAME TEXT          writes a file of one line
 *     png NAME RRGGBB          writes the image that `png('RRGGBB')` returns
 *     exit N, crash, hang      ends at once, is killed, or never ends
 *     js CODE                  the body of an async function, with `require`, `fs` and `args`
 *
 * `once STEP` is taken only the first time in a run of the action or command, and `again STEP` only after that:
 * `once print x` makes a test flaky, as does `once build eprint test.ghul: 1,1..1,2: warn: x`.
 *
 * The compiler honours `-o` and `--type-check`. A `--library` cannot be run. `--format-in-place` trims each line.
 */
import { fileURLToPath } from 'node:url'
import { scratchRepository, under, type Files } from './scratch.js'
import { asVariables, scriptTools } from './script-tools.js'

export { png } from './scripted/png.mjs'

/** For the action: `runAction(repository, { inputs: SCRIPTED })`. */
export const SCRIPTED = scriptTools(process.execPath, (name) => `scripted/${name}.mjs`)

/** For the command: `runCli(repository, [], { env: SCRIPTED_ENV })`. */
export const SCRIPTED_ENV = asVariables(SCRIPTED)

/** The compiler's script, for a test that starts it in another way. */
export const SCRIPTED_COMPILER = fileURLToPath(new URL('scripted/compiler.mjs', import.meta.url))

/** A test whose output is no longer the expected one. */
export const CHANGED = { source: 'print new', 'run.expected': 'old\n' }

/** Tests by name. Each is the text of its test.ghul, or its files, in which `source` stands for test.ghul. */
export type ScriptedTests = Record<string, string | Files>

/** The files of these tests below `suite`. Each gets an empty ghulflags unless it has a marker. */
export function scriptedTests(tests: ScriptedTests, suite = 'integration-tests'): Files {
  const folders = Object.entries(tests).map(([name, test]) => {
    const { source, ...files }: Files = typeof test === 'string' ? { source: test } : test
    return under(`${suite}/${name}`, {
      ...('test.json' in files ? {} : { ghulflags: '' }),
      ...(source === undefined ? {} : { 'test.ghul': source }),
      ...files
    })
  })
  return Object.assign({}, ...folders)
}

/** `scriptedRepository({ hello: { source: 'print hi', 'run.expected': 'hi\n' }, broken: 'error no' })` */
export function scriptedRepository(tests: ScriptedTests, otherFiles: Files = {}): string {
  return scratchRepository({ ...scriptedTests(tests), ...otherFiles })
}
