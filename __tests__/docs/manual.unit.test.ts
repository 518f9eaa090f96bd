import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser'
import { parseAction } from '@actions/workflow-parser/actions/action-parser'
import MarkdownIt from 'markdown-it'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { action, actionWithInputs, README, readmeWithTables } from '../../scripts/tables.js'
import { PROJECT } from '../support/cached-build.js'

interface Step {
  id?: string
  uses?: string
  with?: Record<string, unknown>
}

const read = (file: string) => fs.readFileSync(path.join(PROJECT, file), 'utf8')
const filesIn = (folder: string) => fs.readdirSync(path.join(PROJECT, folder)).map((name) => `${folder}/${name}`)
const pages = ['README.md', ...filesIn('docs').filter((file) => file.endsWith('.md'))]

const workflows = [
  ...filesIn('.github/workflows').map((name) => ({ name, content: read(name) })),
  ...pages.flatMap((page) =>
    [...read(page).matchAll(/^```ya?ml\n([^]*?)^```/gm)].map(([, content], index) => ({
      name: `${page}, example ${index + 1}`,
      content
    }))
  )
]

/** An example may be only a list of steps. */
function whole(content: string): string {
  if (!Array.isArray(parse(content))) return content
  return `on: push\npermissions: {}\njobs:\n  test:\n    runs-on: ubuntu-latest\n    steps:\n${content.replace(/^(?=.)/gm, '      ')}`
}

function errorsIn(content: string): string[] {
  const { context } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter())
  return context.errors.getErrors().map((error) => error.message)
}

const HAS_ACTIONLINT = spawnSync('actionlint', ['-version']).status === 0

/** What actionlint prints against a workflow. A list of steps may refer to the matrix and the needs of a job that it does not show. */
function actionlint(content: string): string {
  const unshown = whole(content) === content ? [] : ['-ignore', '^property ".*" is not defined in object type \\{\\}$']
  const { status, stdout, stderr } = spawnSync('actionlint', ['-oneline', ...unshown, '-'], {
    cwd: PROJECT,
    input: whole(content),
    encoding: 'utf8'
  })
  return status === 0 ? '' : `${status}: ${stdout}${stderr}`
}

describe.each(workflows)('$name', ({ content }) => {
  const workflow = parse(whole(content))
  const jobs = Object.values<{ steps?: Step[]; permissions?: unknown }>(workflow.jobs)
  const ours = jobs
    .flatMap((job) => job.steps ?? [])
    .filter((step) => /^(ghul\/test-action@|\.\/$)/.test(step.uses ?? ''))

  it("passes GitHub's parser", () => expect(errorsIn(whole(content))).toEqual([]))

  it.skipIf(!HAS_ACTIONLINT)('passes actionlint', () => expect(actionlint(content)).toBe(''))

  it('states its permissions', () =>
    expect(jobs.filter((job) => !(job.permissions ?? workflow.permissions))).toEqual([]))

  it('uses only our inputs and outputs', () => {
    const inputs = ours.flatMap((step) => Object.keys(step.with ?? {}))
    const outputs = [...content.matchAll(/steps\.([\w-]+)\.outputs\.([\w-]+)/g)]
      .filter(([, id]) => ours.some((step) => step.id === id))
      .map(([, , name]) => name)
    expect(inputs.filter((name) => !(name in action.inputs))).toEqual([])
    expect(outputs.filter((name) => !(name in action.outputs))).toEqual([])
  })
})

it('has a parser that refuses a broken workflow', () => {
  expect(errorsIn(whole('- use: ghul/test-action@v1\n'))).not.toEqual([])
})

it.skipIf(!HAS_ACTIONLINT)('has an actionlint that refuses a broken expression', () => {
  expect(actionlint('- run: echo ${{ github.no_such_key }}\n')).toContain('no_such_key')
})

it("has an action.yml that passes GitHub's parser", () => {
  const { context } = parseAction({ name: 'action.yml', content: read('action.yml') }, new NoOperationTraceWriter())
  expect(context.errors.getErrors()).toEqual([])
})

it("has action.yml and the README's tables as `npm run tables` makes them", async () => {
  expect(read('action.yml')).toBe(await actionWithInputs())
  expect(fs.readFileSync(README, 'utf8')).toBe(await readmeWithTables())
  for (const name of Object.keys({ ...action.inputs, ...action.outputs }))
    expect(read('README.md')).toContain(`| \`${name}\``)
})

it.each(pages)('%s links only to files that exist', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target)
  expect(targets.filter((target) => !fs.existsSync(path.join(PROJECT, path.dirname(page), target)))).toEqual([])
})

/** The anchors that GitHub gives a page's headings. A repeated heading gets a number. */
function anchorsOf(markdown: string): string[] {
  const tokens = new MarkdownIt().parse(markdown, {})
  const slugs = tokens
    .filter((_, index) => tokens[index - 1]?.type === 'heading_open')
    .map(({ children }) => (children ?? []).map(({ content }) => content).join(''))
    .map((text) =>
      text
        .toLowerCase()
        .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-')
    )
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((each) => each === slug).length
    return earlier > 0 ? `${slug}-${earlier}` : slug
  })
}

it('finds anchors in headings, and not in code', () => {
  const markdown = '# A `.NET` [ghūl](x.md) run\n```sh\n# comment\n```\n## Rules\n### Rules\n'
  expect(anchorsOf(markdown)).toEqual(['a-net-ghūl-run', 'rules', 'rules-1'])
})

it.each(pages)('%s links only to headings that exist', (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page
    return !anchorsOf(read(target)).includes(decodeURIComponent(anchor))
  })
  expect(broken.map(([, file, anchor]) => `${file}#${anchor}`)).toEqual([])
})
