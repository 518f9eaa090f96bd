import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, it } from 'vitest'
import { scratch, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED_COMPILER, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { RUNTIME_LIBRARY, runtimeCheckout } from '../support/targets.js'
import { watching } from '../support/watching.js'

const READS = { source: 'cat data', data: 'hi\n', 'run.expected': 'hi\n' }
const GREEN = /tests passed\n✅/
const RED = /❌/

const inSuite = (repository: string, name = '') => path.join(repository, 'integration-tests', name)

function relink(target: string, link: string) {
  fs.symlinkSync(target, `${link}.tmp`)
  fs.renameSync(`${link}.tmp`, link)
}

/** A step that makes a program wait, after it has read its data, for as long as `hold` exists. */
function gate() {
  const [hold, reached] = ['hold', 'reached'].map((name) => path.join(scratch(), name))
  const step = `js while (fs.existsSync(${JSON.stringify(hold)})) { fs.writeFileSync(${JSON.stringify(reached)}, ''); await new Promise((done) => setTimeout(done, 10)) }`
  const during = async (watch: ReturnType<typeof watching>, start: () => unknown, action: () => unknown) => {
    fs.rmSync(reached, { force: true })
    fs.writeFileSync(hold, '')
    start()
    await watch.waitFor(() => fs.existsSync(reached))
    action()
    return watch.after(() => fs.rmSync(hold))
  }
  return { step, during }
}

describe.concurrent('--watch gives the verdict of a fresh run', () => {
  it('after folders are removed and put back, and tests are disabled or retagged', async (context) => {
    const { expect } = context
    const repository = scriptedRepository({ a: READS, b: { ...CHANGED, tags: 'slow' } })
    const watch = watching(context, repository, ['--not-tag', 'slow'])
    await watch.after()
    const remade = await watch.after(() => {
      fs.rmSync(inSuite(repository, 'a'), { recursive: true })
      writeFiles(repository, scriptedTests({ a: READS }))
    })
    expect(remade.text).toMatch(GREEN)
    expect((await watch.save({ 'a/more.ghul': 'error no' })).text).toMatch(RED)
    expect((await watch.save({ 'a/disabled': '' })).text).not.toMatch(RED)
    expect((await watch.save({ 'b/tags': 'quick' })).text).toMatch(/fail: b[^]*❌/)
    expect((await watch.save({ 'b/tags': 'slow' })).text).not.toMatch(RED)

    const away = path.join(repository, 'away')
    expect((await watch.after(() => fs.renameSync(inSuite(repository), away))).text).toMatch(RED)
    expect((await watch.after(() => fs.renameSync(away, inSuite(repository)))).text).not.toMatch(RED)
    expect((await watch.after(() => fs.rmSync(inSuite(repository, 'a/disabled')))).text).toMatch(/fail: a[^]*❌/)
  })

  it('after a save during a run, tracked or not, and after an edit that is undone', async (context) => {
    const { expect } = context
    const { step, during } = gate()
    const repository = scriptedRepository({
      a: { ...READS, source: `cat data\ncat loose\n${step}` },
      b: ''
    })
    writeFiles(inSuite(repository), { 'a/loose': '' })
    const watch = watching(context, repository)
    await watch.after()
    const all = () => watch.type('a')
    for (const [name, good] of Object.entries({ 'a/data': 'hi\n', 'a/loose': '' })) {
      expect((await during(watch, all, () => watch.edit({ [name]: 'other\n' }))).text).toMatch(/1\/2 tests passed\n❌/)
      expect((await watch.save({ [name]: good })).text).toMatch(GREEN)
    }
    const undone = await during(
      watch,
      () => watch.edit({ 'a/loose': 'other\n' }),
      () => watch.edit({ 'a/loose': '' })
    )
    expect(undone.text).toMatch(/fail: a[^]*pass: a[^]*✅/)
  })

  it('after changes behind links, and changes that send no event', async (context) => {
    const { expect } = context
    const repository = scriptedRepository(
      { a: READS },
      { ...scriptedTests({ b: '' }, 'one'), ...scriptedTests({ c: '' }, 'two') }
    )
    relink('../one', inSuite(repository, 'linked'))
    // A write through a hard link sends no event to the test's folder.
    const twin = path.join(repository, 'twin')
    fs.linkSync(inSuite(repository, 'a/data'), twin)
    const rewrite = (text: string) => {
      fs.writeFileSync(twin, text)
      fs.utimesSync(twin, 1000, 1000)
    }
    rewrite('hi\n')
    const watch = watching(context, repository)
    await watch.after()
    expect((await watch.after(() => writeFiles(repository, scriptedTests({ d: CHANGED }, 'one')))).text).toMatch(RED)
    const retargeted = await watch.after(() => relink('../two', inSuite(repository, 'linked')))
    expect(retargeted.text).toMatch(/pass: two\/c[^]*2\/2 tests passed\n✅/)

    expect((await watch.after(() => rewrite('ho\n'))).text).toMatch(RED)
    rewrite('hi\n')
    expect(await watch.settled()).toMatch(GREEN)
    rewrite('ho\n')
    watch.type('q')
    expect((await watch.finished).exitCode).toBe(1)
  })

  it('after the compiler is rebuilt behind a wrapper on the PATH', async (context) => {
    const { expect } = context
    const tools = scratch()
    const works = { 'built/main.mjs': `await import(${JSON.stringify(SCRIPTED_COMPILER)})` }
    const script = `#!/bin/sh\nhere=$(dirname "$0")\necho >> "$here/log"\nexec "${process.execPath}" "$here/../built/main.mjs" "$@"\n`
    writeFiles(tools, { ...works, 'bin/wrapper': script })
    fs.chmodSync(`${tools}/bin/wrapper`, 0o755)
    const env = { GHUL_TEST_COMPILER: 'wrapper', PATH: `${tools}/bin${path.delimiter}${process.env.PATH}` }
    const watch = watching(context, scriptedRepository({ a: READS }), [], env)
    expect((await watch.after()).ran).toEqual(['a'])
    expect((await watch.after(() => writeFiles(tools, { 'built/main.mjs': 'process.exit(1)' }))).text).toMatch(RED)
    expect((await watch.after(() => writeFiles(tools, works))).text).toMatch(GREEN)
  })

  it('after a file that the settings name changes, and leaves no green report after an error', async (context) => {
    const { expect } = context
    const configure = (keys: object) => ({
      '../ghul-test.json': JSON.stringify({ default: 'main', configurations: { main: keys } })
    })
    const repository = scriptedRepository({ a: READS }, { 'known.txt': '', 'lib/runtime.dll': 'one' })
    const report = inSuite(repository)
    const watch = watching(context, repository, ['--known-failures', 'known.txt', '--report-dir', report])
    await watch.after()
    expect((await watch.save({ '../known.txt': '\n' })).ran).toEqual(['a'])
    expect((await watch.save(configure({ runtime: { path: 'lib/runtime.dll' } }))).text).toMatch(GREEN)
    expect((await watch.save({ '../lib/runtime.dll': 'two' })).ran).toEqual(['a'])

    expect((await watch.after(() => fs.rmSync(`${repository}/lib/runtime.dll`))).text).toMatch(RED)
    expect(JSON.parse(fs.readFileSync(`${report}/report.json`, 'utf8'))).toMatchObject({
      fatal: true,
      problems: [expect.stringContaining('runtime.dll')]
    })
    expect((await watch.save({ '../lib/runtime.dll': 'three' })).text).toMatch(GREEN)

    await watch.after(() => fs.rmSync(`${repository}/known.txt`))
    expect((await watch.save({ 'a/test.ghul': 'cat data' })).text).toMatch(RED)
  })

  it('after a library changes', async (context) => {
    const { expect } = context
    const wasm = { libraries: [RUNTIME_LIBRARY, { name: 'core', root: 'core', sources: '@sources.txt' }] }
    const main = { build_targets: ['wasm'], targets: { wasm } }
    const repository = scriptedRepository(
      { a: { source: 'call greet', 'run.expected': 'hi\n' } },
      {
        ...runtimeCheckout(),
        'ghul-test.json': JSON.stringify({ default: 'main', configurations: { main } }),
        'core/VERSION': '1.0.0',
        'core/sources.txt': 'one.ghul',
        'core/one.ghul': 'provide greet hi',
        'core/two.ghul': 'provide greet ho'
      }
    )
    const watch = watching(context, repository)
    expect((await watch.after()).text).toMatch(GREEN)
    expect((await watch.save({ '../core/sources.txt': 'two.ghul' })).text).toMatch(RED)
    expect((await watch.save({ '../core/two.ghul': 'provide greet hi' })).text).toMatch(GREEN)
  })

  it('or none, until it is asked again, when a program begins to write a file that it had left alone', async (context) => {
    const { expect } = context
    const repository = scriptedRepository({ a: { source: '', 'out.txt': '' } })
    const watch = watching(context, repository)
    await watch.after()
    const doubt = await watch.save({ 'a/test.ghul': 'write out.txt x' })
    expect(doubt.text).toMatch(/out.txt changed during every run. Press f[^]*No result yet for 1 test/)
    expect((await watch.after(() => watch.type('f'))).text).toMatch(GREEN)
    expect((await watch.save({ 'a/test.ghul': 'write out.txt x\n' })).ran).toEqual(['a'])
  })

  it("and comes to rest when programs write into each other's folders", async (context) => {
    const { expect } = context
    const writesTo = (test: string) => `js fs.writeFileSync(['..', '${test}', 'log'].join('/'), '' + Math.random())`
    const repository = scriptedRepository({ a: writesTo('b'), b: writesTo('a'), same: 'write out.txt x' })
    const watch = watching(context, repository)
    const first = await watch.after()
    expect(first.text).toMatch(/changed during every run[^]*3\/3 tests passed\n✅/)
    expect(first.ran.filter((name) => name === 'same')).toHaveLength(2)
    expect((await watch.save({ 'same/test.ghul': 'write out.txt x\n' })).ran).toEqual(['same'])
    expect((await watch.save({ 'a/test.ghul': writesTo('b') })).text).toMatch(GREEN)
  })
})
