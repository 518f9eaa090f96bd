// Runs each job of docs/migrating.md under the real configuration of a repository that has such a job.
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { parse } from 'yaml'
import { PROJECT } from '../../__tests__/support/cached-build.js'
import { packagedProject } from '../../__tests__/support/ghul-project.js'
import { buildLauncher, LAUNCHER_ENV } from '../../__tests__/support/launcher.js'
import { ReleaseMirror, TRIPLE, writeCompilerArchive } from '../../__tests__/support/loopback/releases.js'
import { runAction, type ActionRun } from '../../__tests__/support/run-action.js'
import { git, initRepository, scratch, under, writeFiles, type Files } from '../../__tests__/support/scratch.js'
import { SCRIPTED } from '../../__tests__/support/scripted.js'
import { buildStandIn, nugetConfig, privateDotnetHome, toolManifest } from '../../__tests__/support/stand-in.js'
import { CAN_LINK } from '../../__tests__/support/targets.js'
import { verdictsOf } from './configurations.js'
import { check, section } from './tally.js'

interface Step {
  uses?: string
  with?: Record<string, string>
}

interface Job {
  configuration: string
  files: Files
  verdicts: Record<string, string>
  /** The releases that the run must fetch. */
  fetched?: string[]
}

const test = (source: string, more: Files = {}): Files => ({
  'test.json': '{}',
  'test.ghul': source,
  'run.expected': 'right\n',
  ...more
})

/** A test that passes and one that fails. */
const pair = (suite: string, more: Files = {}): Files => ({
  ...under(`${suite}/right`, test('print right', more)),
  ...under(`${suite}/wrong`, test('print wrong', more))
})

const verdicts = (suffix = '') => ({ [`right${suffix}`]: 'passed', [`wrong${suffix}`]: 'failed: snapshot' })

const CLI_PROJECT = { 'ghul-project.json': '{ "name": "sample", "targets": ["wasm"] }', 'src/main.ghul': 'print right' }
const RASTER_PIN = '<PackageVersion Include="ghul.raster" Version="1.0.0" />'
const WITH_RASTER = packagedProject({ items: '<PackageReference Include="ghul.raster" />' })

/** By the heading of the job's section. */
const JOBS: Record<string, Job> = {
  Projects: {
    configuration: 'ghul-rosetta-code.json',
    files: { ...pair('tasks', { 'test.ghulproj': packagedProject() }), ...toolManifest('ghul.compiler') },
    verdicts: verdicts()
  },
  'A library that ghul-cli builds': {
    configuration: 'ghul-raster.json',
    files: {
      ...under('integration-tests/right', { ...CLI_PROJECT, 'run.expected': 'right\n' }),
      ...under('integration-tests/wrong', { ...CLI_PROJECT, 'run.expected': 'other\n' }),
      ...toolManifest('ghul.cli')
    },
    verdicts: verdicts()
  },
  'A .NET compiler from an earlier job': {
    configuration: 'ghul.json',
    files: pair('integration-tests'),
    verdicts: verdicts()
  },
  'A native compiler from an earlier job': {
    configuration: 'ghul.json',
    files: {
      ...pair('integration-tests'),
      ...under('integration-tests/gap', test('error not yet', { tags: 'llvm-gap\n' })),
      'known-failures.txt': 'tag:llvm-gap[llvm]\n'
    },
    verdicts: { 'gap[llvm]': 'skipped', ...verdicts('[llvm]') },
    fetched: ['ghul-llvm@v1.0.0', 'ghul-runtime@v1.0.0']
  },
  "Another repository's suite, less a list": {
    configuration: 'ghul-rosetta-code.json',
    files: {
      ...pair('tasks', { 'test.ghulproj': packagedProject() }),
      ...under('tasks/draws', test('call draw', { 'test.ghulproj': WITH_RASTER })),
      ...under('tasks/threads', test('error no threads', { 'test.ghulproj': packagedProject() })),
      'wasm-exempt.txt': '# Each line has a reason.\nthreads    AutoResetEvent\n',
      'Directory.Packages.props': `<Project><ItemGroup>${RASTER_PIN}</ItemGroup></Project>`
    },
    verdicts: { 'draws[wasm]': 'passed', ...verdicts('[wasm]') },
    fetched: ['ghul-raster@v1.0.0', 'ghul-runtime@v1.0.0']
  },
  'A script that repeats the builds': {
    configuration: 'ghul.json',
    files: pair('integration-tests'),
    verdicts: { 'right[wasm]': 'skipped', 'wrong[wasm]': 'skipped' }
  }
}

export function checkJobs(configurations: string): Promise<void> {
  return section('The jobs of docs/migrating.md, with the scripted stand-ins and a mirror of releases', async () => {
    if (!CAN_LINK) return console.log('  skip  there is no C compiler for the stand-in ghul-llvm')
    const mirror = new ReleaseMirror()
      .publishLinker('v1.0.0')
      .publishRuntime('v1.0.0', { 'ghul-runtime/src/empty.ghul': '' })
      .publishLibrary('ghul-raster', 'v1.0.0', { VERSION: '1.0.0\n', 'src/draw.ghul': 'provide draw right' })
      .publishLibrary('ghul-raster', 'v2.0.0', { VERSION: '2.0.0\n', 'src/draw.ghul': 'provide draw changed' })
    const env = { ...LAUNCHER_ENV, ...privateDotnetHome(scratch()), RUNNER_TOOL_CACHE: scratch() }
    for (const [heading, job] of Object.entries(JOBS)) {
      const workspace = scratch()
      const inputs = takeSteps(stepsUnder(heading), workspace, {
        'ghul-test.json': fs.readFileSync(path.join(configurations, job.configuration)),
        ...nugetConfig(buildLauncher('pack', 'compiler'), buildLauncher('pack', 'cli'), buildStandIn().runtimeFeed),
        ...job.files
      })
      const run = await runAction(workspace, {
        inputs: { ...inputs, 'releases-url': mirror.url, target: SCRIPTED.target, precompile: false },
        env
      })
      check(heading, [run.exitCode, verdictsOf(run)], [inputs.commands ? 0 : 1, job.verdicts])
      if (job.fetched) check(`${heading}: ${job.fetched.join(' and ')} are fetched`, releasesOf(run), job.fetched)
      if (inputs.commands)
        check(`${heading}: each command builds`, repeatBuilds(path.join(workspace, inputs.commands)), [true, true])
    }
  })
}

function stepsUnder(heading: string): Step[] {
  const page = fs.readFileSync(path.join(PROJECT, 'docs/migrating.md'), 'utf8')
  const [, steps] = /```yaml\n([^]*?)```/.exec(page.split(`\n## ${heading}\n`)[1] ?? '') ?? []
  if (steps === undefined) throw new Error(`docs/migrating.md has no job under '${heading}'`)
  return parse(steps.replace(/\$\{\{ matrix\.shard \}\}\/\d+/, '1/1').replaceAll('x86_64-unknown-linux-musl', TRIPLE))
}

/** Does what the steps before ours do, and gives our step's inputs. */
function takeSteps(steps: Step[], workspace: string, files: Files): Record<string, string> {
  for (const { uses = '', with: inputs = {} } of steps) {
    const folder = path.join(workspace, inputs.path ?? '')
    if (uses.startsWith('ghul/test-action@')) return inputs
    if (uses.startsWith('actions/checkout@')) {
      writeFiles(folder, files)
      initRepository(folder)
      if (inputs.repository) git(folder, 'remote', 'add', 'origin', `https://github.localhost/${inputs.repository}`)
    } else if (inputs.name === 'ghul-compiler-tool') {
      fs.cpSync(buildLauncher('publish', 'compiler'), folder, { recursive: true })
    } else writeCompilerArchive(path.join(folder, `${inputs.name}.tar.gz`))
  }
  throw new Error('The job does not use the action.')
}

const releasesOf = ({ report }: ActionRun) =>
  report.toolchain.flatMap(({ identity }) => (identity?.includes('@v') ? identity : [])).sort()

/** Whether each command of the file, run after the step has ended, writes its output. */
function repeatBuilds(file: string): boolean[] {
  const lines = fs.readFileSync(file, 'utf8').trim().split('\n')
  return lines.map((line) => {
    const { directory, executable, options, sources, output, environment } = JSON.parse(line)
    const env = { ...process.env, ...environment }
    const { status } = spawnSync(executable, [...options, ...sources, '-o', output], { cwd: directory, env })
    return status === 0 && fs.existsSync(path.resolve(directory, output))
  })
}
