import { constants } from 'node:os'
import { describeTermination, type Termination } from '../common/process.js'
import { selectDiagnostics } from '../snapshot/diagnostics.js'
import type { Rules } from '../suite/rules.js'

const SUCCEEDED = '*** succeeded ***'
const FAILED = '!!! failed !!!'

export const NO_COMPILER_ERROR = 'failed with no error from the compiler'

const INTERNAL_ERROR = /:[ \t]*exception:|^error: could not format /m
const FATAL = /\d+,\d+\.\.\d+,\d+: fatal:|^fatal:/m
// The compiler catches its own exceptions, prints them bare, and then ends like any failed build.
// In MSBuild's form an exception is an `error` like any other, with its trace folded into the line.
const STACK_TRACE = / {3}at \S+\(.*\)|^ *Unhandled exception\./m
const MISSING_REFERENCE = /error ?: reference assembl(y|ies) not found/
const UNKNOWN_ARGUMENT = /^error: (unknown option|unrecognized argument)\b/m
const FAILED_LINK = /^(.*: )?error: .*(ghul-llvm|\blink(ing|er)?\b)|^(ld\.lld|ghul-llvm): /m
const BROKEN_LINKER = /could not (be )?(run|start|find|found)|ENOENT|Stack dump:|(code|status) 1[23]\d\b/
/** A shell's statuses for a command that it cannot run. */
const NOT_RUN = [126, 127]
const FATAL_SIGNALS = (['SIGILL', 'SIGABRT', 'SIGBUS', 'SIGFPE', 'SIGKILL', 'SIGSEGV'] as const).map(
  (name) => 128 + constants.signals[name]
)

/** How Windows ends a process for a hardware fault, a .NET fault, an exception or a failure to start. */
const WINDOWS_FAULT = /^(c000|8013|e043|8000)....$/

export function internalFault(printed: Buffer): string | undefined {
  const output = printed.toString('latin1')
  // After an ordinary error, `fatal:` only says that the compiler could not go on with that expression.
  const gaveUp = FATAL.test(output) && selectDiagnostics(printed, 'errors').length === 0
  if (gaveUp || INTERNAL_ERROR.test(output)) return 'reported an internal error'
  if (MISSING_REFERENCE.test(output)) return 'lacks a referenced assembly; build that project first'
  return STACK_TRACE.test(output) ? 'threw an exception' : undefined
}

/** Whether the compiler rejected an argument or the linker rejected the program. A linker that crashed is neither. */
function isRefusal(termination: Termination, printed: Buffer): boolean {
  const output = printed.toString('latin1')
  const isLinkFailure = FAILED_LINK.test(output) && !BROKEN_LINKER.test(output)
  return termination.how === 'exited' && termination.status === 2 && (UNKNOWN_ARGUMENT.test(output) || isLinkFailure)
}

/** How a compiler crashed, or undefined if it accepted or rejected the source. */
export function compilerCrash(termination: Termination, stderr: Buffer, refusal: Rules['refusal']): string | undefined {
  if (refusal === 'failed-build' && isRefusal(termination, stderr)) return internalFault(stderr)
  if (termination.how !== 'exited' || termination.status > 1) return describeTermination(termination)
  const output = stderr.toString('latin1')
  const marker = termination.status === 0 ? SUCCEEDED : FAILED
  const hasMarker = output.includes(`\n${marker}`) || output.startsWith(marker)
  return (
    internalFault(stderr) ?? (hasMarker ? undefined : `${describeTermination(termination)} without printing ${marker}`)
  )
}

/** How a project build crashed. MSBuild fails with status 1 whatever went wrong. */
export function projectCrash(termination: Termination, stdout: Buffer): string | undefined {
  if (termination.how !== 'exited' || termination.status > 1) return describeTermination(termination)
  const output = stdout.toString('latin1')
  const status = /error MSB3073: .* exited with code (-?\d+)\./.exec(output)?.[1]
  // Exec reports -1 for a command that printed errors and yet exited with 0.
  if (status !== undefined && status !== '1' && status !== '-1')
    return `ran a command that exited with status ${status}`
  // NuGet's and MSBuild's own errors can have the form of the compiler's.
  const compilerFinished = termination.status === 0 || output.includes(FAILED) || /\.ghul[(:].*: error\b/.test(output)
  return internalFault(stdout) ?? (compilerFinished ? undefined : NO_COMPILER_ERROR)
}

/** How a ghul-cli build crashed. ghul-cli fails with status 1 for its own faults too, such as a failed download. */
export function cliCrash(termination: Termination, log: Buffer): string | undefined {
  if (isRefusal(termination, log)) return internalFault(log)
  if (termination.how !== 'exited' || termination.status > 1) return describeTermination(termination)
  const compilerFinished =
    termination.status === 0 ||
    log.includes(FAILED) ||
    selectDiagnostics(log, 'errors', false).length > 0 ||
    UNKNOWN_ARGUMENT.test(log.toString('latin1'))
  return internalFault(log) ?? (compilerFinished ? undefined : NO_COMPILER_ERROR)
}

/** How a program with an unexpected status crashed. Under a wrapper or on Windows, only the status shows a signal. */
export function programCrash(termination: Termination, stderr: Buffer): string | undefined {
  if (stderr.includes('Unhandled exception.')) return 'threw an unhandled exception'
  if (termination.how !== 'exited' || termination.signal) return describeTermination(termination)
  const isFault =
    [...NOT_RUN, ...FATAL_SIGNALS].includes(termination.status) || WINDOWS_FAULT.test(termination.status.toString(16))
  return isFault ? describeTermination(termination) : undefined
}
