import * as fs from 'node:fs'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import colours from 'picocolors'
import { PROJECT } from '../__tests__/support/cached-build.js'
import { chooseCompiler, standInCompiler } from '../__tests__/support/choose-compiler.js'
import { runAction, type ActionRun } from '../__tests__/support/run-action.js'
import { commit, initRepository, scratch, under } from '../__tests__/support/scratch.js'
import { runtimeCheckout, RUNTIME_LIBRARY } from '../__tests__/support/targets.js'

/** The first changes what a program prints, and the second breaks a build. */
const EDITS = [
  { test: 'integration-tests/hello-world', from: 'Hello, world!', to: 'Hello, ghūl!' },
  { test: 'integration-tests/recursion', from: 'a % b', to: 'a % c' }
]

const PORTABLE = 'integration-tests/recursion'

function show(title: string, text: string): void {
  console.log(`\n${colours.bold(title)}\n${text.trimEnd().replace(/^(?=.)/gm, '    ')}`)
}

/** The log much as GitHub shows it: groups by their titles, and no workflow commands. */
function readableLog({ log }: ActionRun): string {
  return log.replace(/^::group::/gm, '▾ ').replace(/^::.*\r?\n/gm, '')
}

function readableAnnotations({ annotations }: ActionRun): string {
  return annotations
    .map(({ level, file, line, col, title, message }) => {
      const place = [file, line, col].filter(Boolean).join(':')
      return `${colours.red(level)} ${place} ${title ?? ''}\n${message.replace(/^/gm, '  ')}`
    })
    .join('\n')
}

function demand(holds: boolean, complaint: string): void {
  if (holds) return
  console.error(`\nThe demo went wrong: ${complaint}`)
  process.exit(1)
}

/** A repository in which one sample is built for two targets. */
function twoTargets(): string {
  const sample = (name: string) => fs.readFileSync(path.join(PROJECT, PORTABLE, name))
  const both = {
    compiler: 'tool',
    build_targets: ['dotnet', 'wasm'],
    targets: { wasm: { libraries: [RUNTIME_LIBRARY] } }
  }
  return scratch({
    ...under(PORTABLE, { 'test.json': '{}', 'test.ghul': sample('test.ghul'), 'run.expected': sample('run.expected') }),
    ...runtimeCheckout('ghul'),
    'ghul-test.json': JSON.stringify({ default: 'both', configurations: { both } })
  })
}

const compiler = await chooseCompiler()
console.log(compiler.description)
const workspace = scratch()
fs.cpSync(path.join(PROJECT, 'integration-tests'), path.join(workspace, 'integration-tests'), { recursive: true })
const env = { ...compiler.pinIn(workspace), RUNNER_TOOL_CACHE: scratch() }
initRepository(workspace)

const green = await runAction(workspace, { env })
show('1. The action runs a copy of the samples', readableLog(green))
demand(green.exitCode === 0, `the samples should pass\n${readableAnnotations(green)}`)

for (const { test, from, to } of EDITS) {
  const file = `${test}/test.ghul`
  commit(workspace, { [file]: fs.readFileSync(path.join(workspace, file), 'utf8').replace(from, to) })
}
show('2. Two sources are edited', EDITS.map(({ test, from, to }) => `${test}/test.ghul: ${from} → ${to}`).join('\n'))

const red = await runAction(workspace, { env })
show('3. The action runs again', readableLog(red))
show('4. Its annotations', readableAnnotations(red))
show('5. Its job summary, as Markdown', red.summary)
const isMarked = ({ test }: { test: string }) => red.annotations.some(({ file }) => file?.startsWith(`${test}/`))
demand(red.exitCode === 1 && Number(red.outputs.failed) === EDITS.length, 'just the edited tests should fail')
demand(EDITS.every(isMarked), 'each edited test should have an annotation')

// Scratch folders are removed at exit.
const page = path.join(PROJECT, '.cache/demo/report.html')
fs.cpSync(red.outputs.html, page)

const standIn = standInCompiler('the real one needs a checkout of ghul-runtime to build for wasm')
const portable = twoTargets()
const keeping = {
  ...standIn.pinIn(portable),
  RUNNER_TOOL_CACHE: env.RUNNER_TOOL_CACHE,
  GHUL_TEST_KEEP_ARTIFACTS: 'true'
}
const both = await runAction(initRepository(portable), { env: keeping })
show('6. One sample is built for .NET and for WebAssembly', `${standIn.description}\n${readableLog(both)}`)
demand(both.exitCode === 0 && both.outputs.passed === '2', `both targets should pass\n${readableAnnotations(both)}`)

const built = `${PORTABLE}/.targets/wasm/${path.basename(PORTABLE)}/binary.wasm`
const bytes = fs.readFileSync(path.join(portable, built))
const imported = WebAssembly.Module.imports(new WebAssembly.Module(bytes)).map(({ name }) => name)
show('7. The module that Node ran', `${built}: ${bytes.length} bytes, importing ${imported.join(', ')}`)

const which = compiler.isReal ? 'real' : 'stand-in'
console.log(`\nWith the ${which} compiler, ${green.outputs.passed} samples passed and the edited ones then failed.`)
console.log('With the stand-in compiler, one passed both on .NET and as a WebAssembly module under Node.')
console.log(`\nOpen the page of the failed run: ${pathToFileURL(page).href}`)
