/**
 * A compiler and a target that do what a test's source says, one step a line. Blank lines and `//` comments
 * do nothing, and an unknown step is an error.
 *
 * The compiler's own steps:
 *     error TEXT, warn TEXT    a diagnostic that covers this line; an error fails the build
 *     error 2,5..2,9 TEXT      the same at another place
 *     il TEXT                  a line of il.out
 *     fail                     fails the build with no diagnostic
 *     provide NAME TEXT        defines NAME, as a library does. `$FILE` in TEXT is this source's path
 *
 * The program's steps. After `build` the compiler takes one instead, and after `format` the formatter:
 *     print TEXT, eprint TEXT  a line on stdout, or on stderr (where diagnostics go)
 *     call NAME                prints the TEXT that NAME was provided with
 *     namespace                prints the name that the compiler derives for this source from its folders
 *     echo, cat NAME, args     prints stdin, a file, or the arguments with `|` between them
 *     write NAME TEXT          writes a file of one line
 *     png NAME RRGGBB          writes the image that `png('RRGGBB')` returns
 *     exit N, crash, hang      ends at once, is killed (wasm traps), or never ends
 *     extern NAME              prints the number that this function of externs.mjs returns (wasm only)
 *     random                   prints a line that differs each time (dotnet only)
 *     js CODE                  the body of an async function, with `require`, `fs`, `args`, and the `folder` of the
 *                              build's output (dotnet only)
 *
 * Prefixes, which go before `build` and `format`:
 *     once, again              only the first time in a run of the action or command, or only after that:
 *                              `once print x` makes a dotnet test flaky, and `once warn x` any test
 *     served, cold             only in a build by a server, or only in any other
 *     if NAME, if not.NAME     by the target, a `--define`, or the level of `--optimise` as in `O2`
 *
 * With the variable SCRIPTED_SERVES it is a recent compiler, which has `--build-server` and refuses an unknown option.
 * `--fork-server` needs no variable. For wasm and llvm it writes a real module or executable, and `print` must be
 * provided: see targets.ts. SCRIPTED_OWN_LOADER names a loader that it carries, as the first compilers for wasm did.
 * A `--library` cannot be run. `--format-in-place` trims each line.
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
