/** A workflow command that the runner would obey, unescaped. */
export interface Command {
  name: string
  properties: Record<string, string>
  message: string
}

export interface LogAnnotation {
  level: 'error' | 'warning' | 'notice'
  message: string
  title?: string
  file?: string
  line?: number
  endLine?: number
  col?: number
  endColumn?: number
}

const LEVELS = ['error', 'warning', 'notice'] as const
const COMMANDS: string[] = [
  ...LEVELS,
  ...['debug', 'group', 'endgroup', 'echo', 'stop-commands', 'add-mask', 'add-matcher', 'remove-matcher'],
  ...['set-output', 'save-state', 'set-env', 'add-path']
]
const ANNOTATIONS_PER_LEVEL = 10
const MESSAGE_LIMIT = 4096

/** The current form fires after leading whitespace, and the old one anywhere in a line. */
const FORMS = [
  { pattern: /^[\s\u0085]*::(.*?)::(.*)$/s, separator: ',', inMessage: /%(0D|0A|25)/g, inValue: /%(0D|0A|3A|2C|25)/g },
  { pattern: /##\[(.*?)\](.*)$/s, separator: ';', inMessage: /%(0D|0A|3B|5D|25)/g, inValue: /%(0D|0A|3B|5D|25)/g }
]

function parseLine(line: string, names: string[]): Command | undefined {
  for (const { pattern, separator, inMessage, inValue } of FORMS) {
    const [, head = '', message = ''] = pattern.exec(line) ?? []
    const [word = '', ...rest] = head.split(' ')
    const name = word.toLowerCase()
    if (!names.includes(name)) continue
    const properties = rest
      .join(' ')
      .trim()
      .split(separator)
      .map((pair) => /^([^=]+)=(.+)$/s.exec(pair))
      .flatMap((pair) => (pair ? [[pair[1], pair[2]?.replace(inValue, decodeURIComponent)]] : []))
    return { name, properties: Object.fromEntries(properties), message: message.replace(inMessage, decodeURIComponent) }
  }
  return undefined
}

/** The commands that take effect in one stream of a step's output. */
export function parseCommands(output: string): Command[] {
  const commands: Command[] = []
  let resumeToken: string | undefined
  for (const line of output.split(/\r\n|\r|\n/)) {
    const command = parseLine(line, resumeToken === undefined ? COMMANDS : [resumeToken])
    if (!command) continue
    if (resumeToken === undefined) commands.push(command)
    resumeToken = command.name === 'stop-commands' ? command.message.toLowerCase() : undefined
  }
  return commands
}

/** The annotations that GitHub would show: the first ten of each level, cut and stripped as the runner does. */
export function shownAnnotations(commands: Command[]): LogAnnotation[] {
  const shown: LogAnnotation[] = []
  for (const { name, properties, message } of commands) {
    const level = LEVELS.find((each) => each === name)
    if (!level || !message.trim()) continue
    if (shown.filter((each) => each.level === level).length === ANNOTATIONS_PER_LEVEL) continue
    const { title, file } = properties
    const annotation = { level, message: message.slice(0, MESSAGE_LIMIT), title, file, ...position(properties) }
    shown.push(JSON.parse(JSON.stringify(annotation)))
  }
  return shown
}

function position(properties: Record<string, string>) {
  const [line, endLine, col, endColumn] = ['line', 'endLine', 'col', 'endColumn'].map((name) =>
    /^\d+$/.test(properties[name] ?? '') ? Number(properties[name]) : undefined
  )
  if (line === undefined || (endLine ?? line) < line) return {}
  const keepsColumns = (endLine ?? line) === line && col !== undefined && (endColumn ?? col) >= col
  return keepsColumns ? { line, endLine, col, endColumn } : { line, endLine }
}

/** The `name=value` and `name<<delimiter` entries of a command file such as GITHUB_OUTPUT. */
export function parseCommandFile(text: string): Record<string, string> {
  const values: Record<string, string> = {}
  const lines = text.split(/\r?\n/)
  for (let line = lines.shift(); line !== undefined; line = lines.shift()) {
    if (line === '') continue
    const [, name, operator, rest = ''] = /^(.+?)(=|<<)(.*)$/.exec(line) ?? []
    const end = lines.indexOf(rest)
    if (!name || (operator === '<<' && end < 0)) throw new Error(`The runner would refuse this entry: ${line}`)
    values[name] =
      operator === '='
        ? rest
        : lines
            .splice(0, end + 1)
            .slice(0, -1)
            .join('\n')
  }
  return values
}
