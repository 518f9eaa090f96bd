// A stand-in compiler and target in shell, which start in a tenth of the time that the scripted ones take.
// A source is a shell script. Its line `warn` is a warning instead, and `number` prints a count of the compiler's builds.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect } from 'vitest'
import { runCli, statuses } from '../../support/run-cli.js'
import { scratch } from '../../support/scratch.js'
import { asVariables, type ScriptTools } from '../../support/script-tools.js'

/**
 * `fault` is shell code that runs before each build. It may read `$served`, `$age` and `$test`, and may set `hides` to
 * drop the source's warnings, `invents` to add one, or `number`.
 */
export const compilerScript = (fault = '') => `
build() {
  age=$((age + 1)) hides=false invents=false number=1 words='' sources='' previous=''
  for word; do
    case $word in
      @*) while read -r line || [ -n "$line" ]; do words="$words $line"; done <"\${word#@}" ;;
      *) words="$words '$word'" ;;
    esac
  done
  eval "set -- $words"
  for word; do
    case $word in *.ghul) sources="$sources $word" ;; esac
    [ "$previous" != -o ] || binary=$word
    previous=$word
  done
  case $binary in /*) test=\${binary%/*} ;; *) test=$PWD ;; esac
  test=\${test##*/}
  ${fault}
  for source in $sources; do
    while read -r line; do
      case $line in
        warn) $hides || echo "$source: 1,1..1,2: warn: real" >&2 ;;
        number) echo "echo $number" ;;
        *) printf '%s\\n' "$line" ;;
      esac
    done <"$source"
  done >"$binary"
  if $invents; then echo "$source: 1,1..1,2: warn: invented" >&2; fi
  echo '{}' >"\${binary%.*}.runtimeconfig.json"
  echo '*** succeeded ***' >&2
}

age=0 served=false
case " $* " in
  *' --help '*) echo 'usage: a stand-in, with --build-server' ;;
  *' --build-server '*)
    served=true
    while read -r request && [ "$request" != quit ]; do build "@$request"; printf '\\001build-done 0\\n' >&2; done ;;
  *) build "$@" ;;
esac
`

/** The scripts `before-<test>` and `after-<test>` in $HOOKS run around a program, to act at an exact point of a run. */
const TARGET = `
hook() { script=$HOOKS/$1-\${PWD##*/}; [ -z "$HOOKS" ] || [ ! -e "$script" ] || . "$script"; }
program=$1
shift
hook before
case $program in /*) . "$program" ;; *) . "./$program" ;; esac
hook after
exit 0
`

/** Writes the tools into a new folder. */
export function shellTools(fault = ''): ScriptTools & { script: string } {
  const folder = scratch({ 'compiler.sh': compilerScript(fault), 'target.sh': TARGET })
  const [script, target] = ['compiler.sh', 'target.sh'].map((name) => path.join(folder, name))
  // Naming any file keeps the real ildasm from being fetched.
  return { script, compiler: `sh "${script}"`, target: `sh "${target}"`, ildasm: target }
}

export const asInputs = ({ compiler, target, ildasm }: ScriptTools) => ({ compiler, target, ildasm })

/** The truth: every test, with no server, in a copy that has no history and that no other process touches. */
export async function coldRun(folder: string, tools: ScriptTools, env = {}) {
  const copy = scratch()
  fs.cpSync(folder, copy, { recursive: true, verbatimSymlinks: true, filter: (file) => path.basename(file) !== '.git' })
  const run = await runCli(copy, ['--compiler-server', 'false'], { env: { ...asVariables(tools), ...env } })
  return { isGreen: run.exitCode === 0, statuses: statuses(run), log: run.log }
}

interface Verdict {
  isGreen: boolean
  log: string
}

/** A green verdict needs a green cold run. A history also says which verdict it meant, so that it cannot go idle. */
export async function expectVerdict({ isGreen, log }: Verdict, isMeantGreen: boolean, cold: () => Promise<Verdict>) {
  const truth = isGreen ? await cold() : undefined
  if (truth) expect(truth.isGreen, `A false green:\n${log}\nThe whole cold run:\n${truth.log}`).toBe(true)
  expect(isGreen, log).toBe(isMeantGreen)
}
