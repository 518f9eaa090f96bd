import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, it } from 'vitest'
import { runCli } from '../support/run-cli.js'
import { scratch, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED_COMPILER, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { watching } from '../support/watching.js'

const PASSES = { source: 'print hi', 'run.expected': 'hi\n' }

describe.concurrent('--watch', () => {
  it('reruns what an edit reaches, and none of what the tests write sets it off', async (context) => {
    const { expect } = context
    const writes = { source: 'js fs.writeFileSync("log" + Math.random(), "")\nwrite out.txt x' }
    const repository = scriptedRepository(
      { a: PASSES, bad: CHANGED, uses: { ...PASSES, ghulflags: '../../lib/shared.ghul' }, writes },
      { 'lib/shared.ghul': '// empty' }
    )
    const watch = watching(context, repository, ['--report-dir', 'integration-tests/report'])
    // Only reruns show that the new files are the program's.
    expect((await watch.after()).ran.sort()).toEqual(['a', 'bad', 'uses', 'writes', 'writes', 'writes', 'writes'])

    const rerun = await watch.save({ 'a/test.ghul': 'print hi\n// more', 'a/.test.ghul.swp': '' })
    expect(rerun.ran).toEqual(['a'])
    expect(rerun.text).toMatch(/a\/test.ghul changed[^]*Still failing:\n {2}bad\n[^]*3\/4 tests passed\n❌ 1 tests/)
    expect((await watch.save({ '../lib/shared.ghul': '// other' })).ran).toEqual(['uses'])
    expect((await watch.after(() => writeFiles(repository, scriptedTests({ later: '' })))).ran).toEqual(['later'])
    const removal = await watch.after(() => fs.rmSync(`${repository}/integration-tests/bad`, { recursive: true }))
    expect(removal.text).toContain('4/4 tests passed\n✅')
    watch.type('q')
    expect((await watch.finished).exitCode).toBe(0)
  })

  it('keeps a server until the compiler is rebuilt, and then reruns everything, failures first', async (context) => {
    const { expect } = context
    const tools = scratch()
    const compiler = (version: string) => ({
      'publish/compiler.mjs': `import fs from 'node:fs'
        if (process.argv.includes('--build-server')) fs.appendFileSync(${JSON.stringify(`${tools}/starts`)}, '${version}')
        await import(${JSON.stringify(SCRIPTED_COMPILER)})`
    })
    writeFiles(tools, compiler('1'))
    const env = { GHUL_TEST_COMPILER: `"${process.execPath}" "${tools}/publish/compiler.mjs"`, SCRIPTED_SERVES: '1' }
    const watch = watching(context, scriptedRepository({ a: PASSES, z: CHANGED }), ['--processes', '1'], env)
    await watch.after()
    const starts = fs.readFileSync(`${tools}/starts`, 'utf8')
    await watch.save({ 'a/test.ghul': 'print hi\n' })
    expect(fs.readFileSync(`${tools}/starts`, 'utf8')).toBe(starts)

    await watch.after(() => fs.rmSync(`${tools}/publish`, { recursive: true }))
    await watch.after(() => writeFiles(tools, compiler('2')))
    expect((await watch.after(() => writeFiles(tools, compiler('3')))).ran).toEqual(['z', 'a'])
    expect(fs.readFileSync(`${tools}/starts`, 'utf8')).toMatch(/^1+2+3+$/)
    watch.child.kill('SIGINT')
    expect((await watch.finished).exitCode).toBe(1)
  })

  it('has keys that rerun the failures or all, and that review and accept', async (context) => {
    const { expect } = context
    const repository = scriptedRepository({ a: PASSES, b: CHANGED })
    const watch = watching(context, repository)
    expect((await watch.after()).text).toContain('[a]ll, [f]ailures, [r]eview and accept, [q]uit')
    expect((await watch.after(() => watch.type('f'))).ran).toEqual(['b'])
    expect((await watch.after(() => watch.type('a'))).ran.sort()).toEqual(['a', 'b'])
    await watch.save({ 'a/test.ghul': 'print hi\n' })
    watch.type('r')
    await watch.waitFor('Accept?')
    expect((await watch.after(() => watch.type('y'))).text).toMatch(/updated b\/run.expected[^]*2\/2 tests passed/)
    watch.type('q')
    const { exitCode, report, reportDir } = await watch.finished
    expect([exitCode, report.tests.length, fs.existsSync(`${reportDir}/expectations.patch`)]).toEqual([0, 2, false])
  })

  it('loses no edit made during a run, and calls no stopped run green', async (context) => {
    const { expect } = context
    const repository = scriptedRepository({ a: { ...PASSES, source: 'cat data', data: 'hi\n' }, b: '' })
    const started = path.join(repository, 'integration-tests/a/started')
    const hang = { 'a/test.ghul': 'write started x\nhang' }
    const watch = watching(context, repository, ['--filter', '/a', '--filter', '/b'])
    await watch.after()
    watch.edit(hang)
    await watch.waitFor(() => fs.existsSync(started))
    fs.rmSync(started)
    watch.edit({ 'a/data': 'tracked\n' })
    await watch.waitFor('a/data changed')
    await watch.waitFor(() => fs.existsSync(started))
    expect((await watch.after(() => watch.type('s'))).text).toMatch(
      /No result yet for 1 test[^]*2 tests discovered[^]*❌ the run is incomplete/
    )
    expect((await watch.save({ 'a/test.ghul': 'print hi' })).text).toContain('2/2 tests passed\n✅')
  })

  it('starts with only what failed, and outlives a broken setting', async (context) => {
    const { expect } = context
    const repository = scriptedRepository({ a: PASSES, b: { ...PASSES, failed: '' } })
    const watch = watching(context, repository, ['--failed'])
    expect((await watch.after()).ran).toEqual(['b'])
    await watch.save({ '../ghul-test.json': '{' })
    expect((await watch.after(() => fs.rmSync(`${repository}/ghul-test.json`))).ran.sort()).toEqual(['a', 'b'])
    watch.type('q')
    expect(await watch.finished).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('ghul-test.json') })
  })

  it('ends at once on a name that matches nothing, or an option that it cannot serve', async ({ expect }) => {
    const repository = scriptedRepository({ loops: '' })
    const [typo, shard] = await Promise.all(
      [['lops'], ['--shard', '1/2']].map((args) => runCli(repository, ['--watch', ...args]))
    )
    expect(typo).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('Did you mean') })
    expect(shard).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--shard does not go with --watch') })
  })
})
