import * as fs from 'node:fs'
import * as path from 'node:path'
import { format, resolveConfig } from 'prettier'
import { parse } from 'yaml'

const root = path.join(import.meta.dirname, '..')
export const README = path.join(root, 'README.md')

type Declared = Record<string, { description: string; default?: string }>
export const action: Record<'inputs' | 'outputs', Declared> = parse(
  fs.readFileSync(path.join(root, 'action.yml'), 'utf8')
)

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const code = (value?: string) => (value === undefined ? '' : `\`${value}\``)

/** The README as it should be: with the tables between its markers made from action.yml. */
export async function readmeWithTables(): Promise<string> {
  const tables: Record<string, string> = {
    inputs: table(
      ['Input', 'Default', 'Meaning'],
      Object.entries(action.inputs).map(([name, input]) => [code(name), code(input.default), input.description])
    ),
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
