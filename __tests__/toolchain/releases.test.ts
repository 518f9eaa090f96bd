import * as fs from 'node:fs'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, it, onTestFinished } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { packagedProject } from '../support/ghul-project.js'
import type { Reported, Variables } from '../support/launch.js'
import { startCache } from '../support/loopback/cache.js'
import { ReleaseMirror } from '../support/loopback/releases.js'
import { listen } from '../support/loopback/server.js'
import { runAction } from '../support/run-action.js'
import { commit, git, scratch, scratchRepository, snapshot, under, type Files } from '../support/scratch.js'
import { SCRIPTED, scriptedTests } from '../support/scripted.js'
import { CAN_LINK, RUNTIME_LIBRARY, runtimeCheckout } from '../support/targets.js'
import { configured, folderWithScript, HELLO, NEEDS_CC, refusal, run, verdicts } from '../targets/support.js'

const RASTER = { name: 'ghul-raster', package: 'ghul.raster', root: 'libraries/ghul-raster', sources: 'src/**/*.ghul' }
const WHICH = 'ghul-core/src/which.ghul'

/** A suite with no checkout of its libraries. */
function suite(target = 'wasm', files: Files = {}, libraries: object[] = [RUNTIME_LIBRARY, RASTER]): string {
  return scratchRepository({
    ...configured({ build_targets: [target], targets: { [target]: { libraries } } }),
    ...scriptedTests({ a: { ...HELLO, 'test.json': '{}' } }),
    ...files
  })
}

const runtime = () => new ReleaseMirror().publishRuntime('v1.0.0')

function fetching(repository: string, { url }: { url: string }, args: string[] = [], env: Variables = {}) {
  return run(repository, ['--releases-url', url, ...args], { GHUL_LLVM: undefined, ...env })
}

async function served(mirror: ReleaseMirror) {
  const server = await mirror.serve()
  onTestFinished(() => server.close())
  return server
}

const rows = ({ report }: Reported) => report.toolchain.filter(({ name }) => ['Library', 'ghul-llvm'].includes(name))
/** Leaves out the warning that an old Node draws. */
const warnings = ({ report }: Reported) => report.warnings.filter((text) => !text.includes('needs Node'))
const identities = (ran: Reported) => rows(ran).map(({ identity }) => identity)

describe('a library with no root', () => {
  it('is the highest vX.Y.Z, stays out of the checkout, and gives the snapshots that a checkout gives', async () => {
    const files = { [WHICH]: 'provide which $FILE\n' }
    const mirror = new ReleaseMirror().publishRuntime('v1.9.0').publishRuntime('v1.10.0', files)
    for (const tag of ['v2.0.0-beta.1', 'v3', 'nightly']) mirror.publishRuntime(tag, { [WHICH]: 'error no' })
    const test = under('integration-tests/a', {
      'test.ghul': 'call which',
      'run.expected': `<ghul-runtime>/${WHICH}\n`
    })
    const [repository, cache] = [suite('wasm', test), scratch()]
    const server = await served(mirror)
    const settings = path.join(scratch({ config: '[core]\nautocrlf = true\neol = crlf\n' }), 'config')
    const hook = { GIT_INDEX_FILE: path.join(repository, '.git/index') }
    const ran = await fetching(repository, server, [], { XDG_CACHE_HOME: cache, GIT_CONFIG_GLOBAL: settings, ...hook })

    expect([verdicts(ran), warnings(ran)], ran.log).toEqual([{ 'a[wasm]': 'passed' }, []])
    expect(rows(ran)).toMatchObject([{ value: 'ghul-runtime v1.10.0', identity: 'ghul-runtime@v1.10.0' }])
    expect(server.requests.filter((request) => !request.startsWith('/ghul-runtime/'))).toEqual([])
    expect(git(repository, 'status', '--porcelain')).toBe('')
    const cached = Object.entries(snapshot(cache)).filter(([name]) => name.endsWith('which.ghul'))
    expect(cached.map(([, text]) => text)).toEqual([files[WHICH]])

    server.requests.length = 0
    commit(repository, { ...runtimeCheckout(), ...under(RUNTIME_LIBRARY.root, files) })
    const supplied = await fetching(repository, server, ['--pin', 'ghul-runtime@v1.9.0'])
    expect([verdicts(supplied), server.requests]).toEqual([{ 'a[wasm]': 'passed' }, []])
    expect(rows(supplied)[0].reason).toBe('found at libraries/ghul-runtime, so the pin v1.9.0 is not used')
  })

  it('is, for projects, the release of the package that they get, unless it is pinned', async () => {
    const mirror = runtime().publishRuntime('v1.1.0').publishRuntime('v2.0.0')
    const central =
      '<Project><ItemGroup><PackageVersion Include="ghul.runtime" Version="1.0.0" /></ItemGroup></Project>'
    const files = { 'Directory.Packages.props': central, 'integration-tests/a/a.ghulproj': packagedProject() }
    const keys = { build: 'direct', build_targets: ['wasm'], targets: { wasm: { libraries: [RUNTIME_LIBRARY] } } }
    const projects = suite('wasm', { ...files, ...configured(keys) })
    const runs = [
      await fetching(projects, mirror),
      await fetching(projects, mirror, ['--pin', 'ghul-runtime@v1.1.0']),
      await fetching(suite('wasm', files), mirror)
    ]
    expect(runs.flatMap(identities)).toEqual(['v1.0.0', 'v1.1.0', 'v2.0.0'].map((tag) => `ghul-runtime@${tag}`))
    expect(rows(runs[0])[0].reason).toMatch(/^as Directory.Packages.props pins ghul.runtime/)
  })

  it('is the folder of the release that its root names', async () => {
    const mirror = new ReleaseMirror().publishLibrary('ghul-runtime', 'v1.0.0', runtimeCheckout('scripted', 'part'))
    const repository = suite('wasm', {}, [{ ...RUNTIME_LIBRARY, root: 'libraries/ghul-runtime/part' }])
    expect(verdicts(await fetching(repository, mirror))).toEqual({ 'a[wasm]': 'passed' })
  })

  it('comes from a mirror that only serves files, and its pin is kept for the commands in the report', async () => {
    const mirror = runtime()
    git(path.join(mirror.folder, 'ghul-runtime'), 'update-server-info')
    const server = await listen(({ url, response }) => {
      const file = path.join(mirror.folder, url.pathname.replace('/ghul-runtime', '$&/.git'))
      if (fs.existsSync(file)) response.end(fs.readFileSync(file))
      else response.writeHead(404).end()
    })
    onTestFinished(() => server.close())
    const ran = await fetching(suite(), server, ['--pin', 'ghul-runtime@v1.0.0'])
    expect(verdicts(ran), ran.log).toEqual({ 'a[wasm]': 'passed' })
    expect(ran.report.selection.options.join(' ')).toContain('--pin ghul-runtime@v1.0.0')
  })

  it('is fetched once by parallel runs, and again if the cached copy is damaged', async () => {
    const [mirror, env] = [runtime(), { XDG_CACHE_HOME: scratch() }]
    const both = await Promise.all([suite(), suite()].map((repository) => fetching(repository, mirror, [], env)))
    expect(both.map(({ exitCode }) => exitCode)).toEqual([0, 0])
    expect(both.filter(({ log }) => log.includes('Downloading ghul-runtime'))).toHaveLength(1)

    const [source] = Object.keys(snapshot(env.XDG_CACHE_HOME)).filter((name) => name.endsWith('std.ghul'))
    fs.truncateSync(path.join(env.XDG_CACHE_HOME, source))
    const again = await fetching(suite(), mirror, [], env)
    expect([again.exitCode, rows(again)[0].reason]).toEqual([0, expect.stringContaining('downloaded')])
  })

  it('comes from the tool cache with no network, with a notice unless it is pinned', async () => {
    const server = await served(runtime().publishRuntime('v1.1.0'))
    const [repository, env] = [suite(), { XDG_CACHE_HOME: scratch() }]
    const pinned = (tag: string) => fetching(repository, server, ['--pin', `ghul-runtime@${tag}`], env)
    expect(identities(await pinned('v1.0.0'))).toEqual(['ghul-runtime@v1.0.0'])
    await server.close()

    const offline = await fetching(repository, server, [], env)
    expect([offline.exitCode, warnings(offline)]).toEqual([
      0,
      [expect.stringMatching(/cached ghul-runtime v1\.0\.0 is used/)]
    ])
    expect(warnings(await pinned('v1.0.0'))).toEqual([])
    expect(await refusal(pinned('v1.1.0'))).toMatch(/v1\.1\.0 is not cached.*releases-url/s)
  })

  it.skipIf(isWindows)('never makes git ask for a password, and shows none', async () => {
    const server = Object.assign(await served(runtime()), { failWith: 401 })
    const folder = folderWithScript('ask', 'touch "$0.asked"')
    const ask = path.join(folder, 'ask')
    const log = await refusal(fetching(suite(), server, [], { GIT_ASKPASS: ask, SSH_ASKPASS: ask }))
    expect([log, fs.readdirSync(folder)]).toEqual([expect.stringContaining('could not be fetched'), ['ask']])
    expect(await refusal(fetching(suite(), { url: server.url.replace('//', '//me:hunter2@') }))).not.toContain(
      'hunter2'
    )
  })

  it.skipIf(isWindows)('is refused if its tag moves while it is fetched', async () => {
    const mirror = runtime()
    const real = git(scratch(), '--exec-path')
    const move = `"${real}/git" -C "${mirror.folder}/ghul-runtime" tag --force v1.0.0 HEAD~`
    const folder = folderWithScript('git', `case "$*" in *" fetch "*) ${move} ;; esac\nexec "${real}/git" "$@"`)
    const env = { PATH: `${folder}:${process.env.PATH}`, XDG_CACHE_HOME: scratch() }
    expect(await refusal(fetching(suite(), mirror, [], env))).toMatch(/lists v1\.0\.0 as the commit \w+, but sent/)
    expect(snapshot(env.XDG_CACHE_HOME)).toEqual({})
  })
})

describe('set-up stops, with a remedy, for', () => {
  it.each([
    [['ghul-runtime@v9.9.9'], /has no tag v9\.9\.9.*such as ghul-runtime@v1\.0\.0/],
    [['ghul-runtime'], /is not <name>@<tag>/],
    [['ghul-runtime@../v1'], /is not <name>@<tag>/],
    [['ghul-runtim@v1.0.0'], /The names are ghul-llvm, ghul-runtime/],
    [['ghul-raster@v1.0.0', 'ghul-raster@v2.0.0'], /contradicts ghul-raster@v1\.0\.0/]
  ])('the pins %j', async (pins, message) => {
    const args = pins.flatMap((pin) => ['--pin', pin])
    expect(await refusal(fetching(suite(), runtime(), args))).toMatch(message)
  })

  it('a repository with no release', async () => {
    expect(await refusal(fetching(suite(), new ReleaseMirror().publishRuntime('next')))).toMatch(/no tag of the form/)
  })

  it('a machine with no git', async () => {
    expect(await refusal(fetching(suite(), runtime(), [], { PATH: scratch() }))).toContain('Install git')
  })

  it('a platform for which ghul-llvm has no release', async () => {
    const script = path.join(
      scratch({ 'arch.mjs': "Object.defineProperty(process, 'arch', { value: 's390x' })" }),
      'arch.mjs'
    )
    const env = { NODE_OPTIONS: `--import ${pathToFileURL(script)}` }
    expect(await refusal(fetching(suite('llvm'), runtime(), [], env))).toMatch(/no release for \w+-s390x.*GHUL_LLVM/)
  })
})

describe('no release replaces the sources of', () => {
  const ownSources = { ...runtimeCheckout('scripted', '.') }
  it.each<[string, Files, (repository: string) => Variables | void]>([
    ["the library's workflow", {}, () => ({ GITHUB_REPOSITORY: 'someone/Ghul-Runtime' })],
    ['a fork', {}, (folder) => void git(folder, 'remote', 'add', 'upstream', 'git@example.invalid:a/ghul-runtime.git')],
    ['a copy with no remote', ownSources, () => {}],
    ['a renamed fork', { 'ghul-project.json': '{ "name": "ghul-runtime" }' }, () => {}],
    ['a root that git tracks', runtimeCheckout(), (folder) => fs.rmSync(`${folder}/libraries`, { recursive: true })]
  ])('%s', async (_, files, prepare) => {
    const repository = suite('wasm', files)
    const log = await refusal(fetching(repository, runtime(), [], prepare(repository) ?? {}))
    expect(log).toMatch(/is not at libraries\/ghul-runtime\. No release takes its place/)
  })

  it("but one library's repository gets a release of another", async () => {
    const repository = suite('wasm', { VERSION: '1', 'src/a.ghul': '' }, [RUNTIME_LIBRARY, { ...RASTER, root: '.' }])
    const ran = await fetching(repository, runtime(), [], { GITHUB_REPOSITORY: 'ghul-lang/ghul-raster' })
    expect([ran.exitCode, identities(ran)]).toEqual([0, ['ghul-runtime@v1.0.0']])
  })
})

describe.skipIf(!CAN_LINK || process.platform !== 'linux')(`ghul-llvm ${NEEDS_CC}`, () => {
  it('is downloaded by the action, and restored from the Actions cache on the next runner', async () => {
    const server = await served(runtime().publishLinker('v0.9.0').publishLinker('v0.10.0'))
    const cache = await startCache()
    onTestFinished(() => cache.close())
    const [repository, tools] = [suite('llvm'), scratch()]
    const runWith = (versions: string) =>
      runAction(repository, {
        inputs: { ...SCRIPTED, 'releases-url': server.url, versions },
        env: { ...cache.env, RUNNER_TOOL_CACHE: tools }
      })
    const released = ['ghul-runtime@v1.0.0', 'ghul-llvm@v0.10.0']
    const cold = await runWith('')
    expect([cold.exitCode, identities(cold), cache.entries.length], cold.log).toEqual([0, released, 2])

    fs.rmSync(path.join(tools, 'ghul-test'), { recursive: true })
    server.requests.length = 0
    const warm = await runWith(released.join('\n'))
    expect([warm.exitCode, identities(warm), server.requests], warm.log).toEqual([0, released, []])
  })

  it.each<[string, (archive: string) => void, RegExp]>([
    ['a bad checksum', (archive) => fs.appendFileSync(archive, 'x'), /does not have the checksum/],
    ['no checksum', (archive) => fs.rmSync(`${archive}.sha256`), /has no \.sha256/],
    ['no archive', (archive) => fs.rmSync(archive), /there is no release v1\.0\.0, or it has nothing for this platform/]
  ])('stops set-up for %s, and keeps nothing', async (_, damage, message) => {
    const [mirror, XDG_CACHE_HOME] = [new ReleaseMirror().publishLinker('v1.0.0'), scratch()]
    damage(mirror.linkerArchive('v1.0.0'))
    const log = await refusal(fetching(suite('llvm', {}, []), mirror, [], { XDG_CACHE_HOME }))
    expect([log, snapshot(XDG_CACHE_HOME)]).toEqual([expect.stringMatching(message), {}])
    expect(log).toContain('Pin another release')
  })
})
