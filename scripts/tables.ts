import * as fs from 'node:fs'
import * as path from 'node:path'
import { format, resolveConfig } from 'prettier'
import { parse } from 'yaml'

const root = path.join(import.meta.dirname, '..')
export const README = path.join(root, 'README.md')

type Declared = Record<string, { description: string; default?: string }>
const declaration = fs.readFileSync(path.join(root, 'action.yml'), 'utf8')
export const action: Record<'inputs' | 'outputs', Declared> = parse(declaration)

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const code = (value?: string) => (value === undefined ? '' : `\`${value}\``)

/** One table for each comment among the inputs, with the inputs that follow it. */
function inputTables(): string {
  const [, ...groups] = declaration.split(/^outputs:/m)[0].split(/^ {2}# /m)
  return groups
    .map((group) => {
      const inputs = Object.entries(parse(`# ${group}`) as Declared)
      const rows = inputs.map(([name, input]) => [code(name), code(input.default), input.description])
      return `### ${group.split('\n')[0]}\n\n${table(['Input', 'Default', 'Meaning'], rows)}`
    })
    .join('\n\n')
}

/** The README as it should be: with the tables between its markers made from action.yml. */
export async function readmeWithTables(): Promise<string> {
  const tables: Record<string, string> = {
    inputs: inputTables(),
    outputs: table(
      ['Output', 'Meaning'],
      Object.entries(action.outputs).map(([name, output]) => [code(name), output.description])
    )
  }
  const filled = fs
    .readFileSync(README, 'utf8')
    .replace(
      /(<!-- (\w+) -->)[^]*?(<!-- \/\2 -->)/g,
      (_, open, name, close) => `${open}\n\n${tables[name]}\n\n${close}`
    )
  return format(filled, { ...(await resolveConfig(README)), filepath: README })
}
