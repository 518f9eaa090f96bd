const SPACE = '[ \\t\\r\\f\\v]'
const AFTER_SEVERITY = `(?::|${SPACE}+[a-z0-9-]*:)`

const SEVERITIES = {
  errors: new RegExp(`:${SPACE}*error${AFTER_SEVERITY}`, 'g'),
  warnings: new RegExp(`:${SPACE}*warn(?:ing)?${AFTER_SEVERITY}`, 'g')
}

/** The compiler's output up to MSBuild's closing recap, which repeats every diagnostic. */
export function withoutRecap(output: Buffer): Buffer {
  const recap = output.toString('latin1').search(/(?<![^\n])Build (FAILED|succeeded)/)
  return recap < 0 ? output : output.subarray(0, recap)
}

/**
 * The lines of one severity, sorted bytewise, as ghul-test's grep and sort give them.
 * With `bareErrors`, a line that starts with `error:` counts too.
 */
export function selectDiagnostics(output: Buffer, severity: keyof typeof SEVERITIES, bareErrors = true): Buffer {
  const text = output.toString('latin1')
  const pattern = new RegExp(
    SEVERITIES[severity].source + (severity === 'errors' && bareErrors ? '|(?<![^\\n])error:' : ''),
    'g'
  )
  const lines: string[] = []
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const end = text.indexOf('\n', match.index)
    pattern.lastIndex = end < 0 ? text.length : end
    lines.push(text.slice(text.lastIndexOf('\n', match.index) + 1, pattern.lastIndex))
  }
  return Buffer.from(
    lines
      .sort()
      .map((line) => `${line}\n`)
      .join(''),
    'latin1'
  )
}

export interface Span {
  file: string
  line: number
  column: number
  endLine: number
  /** Exclusive, as the compiler prints it. */
  endColumn: number
}

export interface Diagnostic {
  /** Missing for a line from the compiler's driver, such as `error: ilasm failed`. */
  span?: Span
  /** It starts with the diagnostic's `[slug]`, if there is one. */
  message: string
}

const DEFAULT_FORM = /^(.+?): (\d+),(\d+)\.\.(\d+),(\d+): (?:error|warn|warning): ?(.*)$/s
const MSBUILD_FORM = /^(.+?)\((\d+)(?:,(\d+))?(?:,(\d+),(\d+))?\) ?: (?:error|warning) ?([\w-]*): ?(.*)$/s
const PROJECT_SUFFIX = / \[[^[\]]*proj(?:::[^[\]]*)?\]$/

export function parseDiagnostic(printed: string): Diagnostic {
  const text = printed.trim()
  const plain = DEFAULT_FORM.exec(text)
  const msbuild = MSBUILD_FORM.exec(text)
  // A message may quote a diagnostic of the other form; the outer one has the shorter file name.
  if (plain && (!msbuild || String(plain[1]).length < String(msbuild[1]).length)) {
    return { span: spanOf(plain), message: plain[6] ?? '' }
  }
  if (!msbuild) return { message: text }
  const message = (msbuild[7] ?? '').replace(PROJECT_SUFFIX, '')
  return { span: spanOf(msbuild), message: msbuild[6] ? `[${msbuild[6]}] ${message}` : message }
}

function spanOf([, file = '', line, column = '1', endLine = line, endColumn = column]: RegExpExecArray): Span {
  return { file, line: Number(line), column: Number(column), endLine: Number(endLine), endColumn: Number(endColumn) }
}

export function positionOf({ span }: Diagnostic): string {
  return span ? `${span.file}: ${span.line},${span.column}..${span.endLine},${span.endColumn}` : ''
}

/** A related location at the end of a message, in either form. */
export const RELATED_LOCATION = / \[([^[\]]*?): [^:[\]]+?(?:: \d+,\d+\.\.\d+,\d+|\(\d+,\d+\))\]/g
