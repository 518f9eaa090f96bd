import * as fs from 'node:fs'
import * as path from 'node:path'
import { toJsonSchema } from '@valibot/to-json-schema'
import { format, resolveConfig } from 'prettier'
import { parse, stringify } from 'yaml'
import { type Option, OPTION_SECTIONS, OPTIONS } from '../src/model/options.js'
import { reportJsonSchema } from '../src/report/json.js'

const root = path.join(import.meta.dirname, '..')
export const README = path.join(root, 'README.md')

export const SCHEMA = path.join(root, 'docs', 'report.schema.json')
export const ACTION = path.join(root, 'action.yml')

type Declared = Record<string, { description: string; default?: string }>
const declaration = fs.readFileSync(ACTION, 'utf8')
export const action: Record<'inputs' | 'outputs', Declared> = parse(declaration)

const formatted = async (text: string, filepath: string) =>
  format(text, { ...(await resolveConfig(filepath)), filepath })
const inputsAmong = (options: Record<string, Option>) => Object.values(options).filter(({ input }) => input !== null)
const describe = ({ meaning, type }: Option) => (type.isList ? `${meaning} One a line.` : meaning)

/** action.yml as it should be: with its inputs made from the table of options. */
export function actionWithInputs(): Promise<string> {
  const inputs = inputsAmong(OPTIONS).map((option) => [
    option.input,
    { description: describe(option), default: option.default }
  ])
  const text = stringify({ inputs: Object.fromEntries(inputs) }, { lineWidth: 0 })
  return formatted(
    declaration.replace(/^inputs:[^]*?(?=^outputs:)/m, () => `${text}\n`),
    ACTION
  )
}

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const code = (value?: string) => (value === undefined ? '' : `\`${value}\``)

function inputTables(): string {
  const sections = Object.entries(OPTION_SECTIONS).map(([heading, options]) => {
    const rows = inputsAmong(options).map((option) => [
      code(option.input ?? ''),
      code(option.default),
      describe(option)
    ])
    return `### ${heading}\n\n${table(['Input', 'Default', 'Meaning'], rows)}`
  })
  return sections.join('\n\n')
}

/** The README as it should be: with the tables between its markers made from the options and action.yml's outputs. */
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
  return formatted(filled, README)
}

/** The JSON Schema of report.json. It lacks the checks that are code, such as that a status agrees with its failures. */
export function reportSchemaText(): Promise<string> {
  const schema = toJsonSchema(reportJsonSchema, { ignoreActions: ['check'] })
  return formatted(JSON.stringify({ $schema: schema.$schema, title: "ghul-test's report.json", ...schema }), SCHEMA)
}
