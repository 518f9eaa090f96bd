import { spawnSync } from 'node:child_process'
import * as path from 'node:path'
import type { Page } from 'playwright-core'
import { beforeAll, describe, expect, it } from 'vitest'
import { differs, many, reportOf } from '../report/reports.js'
import { planForIds } from '../../src/report/capture-plan.js'
import { type CliRun, runCli } from '../support/run-cli.js'
import { cloneOf, snapshot } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { folderWithScript } from '../targets/support.js'
import { copiedBy, expectTexts, type Open, pageOf, press } from './browser.js'
import { inputOf } from './reports.js'
import { troubledRun } from './samples.js'

const SHELLS = { bash: ['-c'], pwsh: ['-NoProfile', '-Command'] }
const ODD_NAMES = ['no\u00a0break', 'wide\u3000space', "it's $1"]

const card = (page: Page, words: string) =>
  page.locator('.card', { has: page.locator(':is(header, ins)', { hasText: words }) })
const mark = (page: Page, words: string, name = 'Accept') =>
  card(page, words).getByRole('button', { name, exact: true }).click()
const copyMarked = (page: Page) => copiedBy(page, page.locator('.review .accept'))

/** Groups are drawn as the page is scrolled. */
async function showAll(page: Page, groups: number): Promise<void> {
  const scrolled = "scrollTo(0, document.body.scrollHeight), document.querySelectorAll('.card').length"
  await expect.poll(() => page.evaluate(scrolled), { timeout: 20_000 }).toBe(groups)
}

/** Pastes a command into a shell in a new clone. The shell reads its words, and the real command is then given them. */
async function paste(shell: keyof typeof SHELLS, command: string, repository: string) {
  const clone = cloneOf(repository)
  const bin = folderWithScript('ghul-test', `printf '%s\\n' "$(pwd -P)" "$@"`)
  const env = { ...process.env, PATH: bin + path.delimiter + process.env.PATH, POWERSHELL_TELEMETRY_OPTOUT: '1' }
  const { stdout } = spawnSync(shell, [...SHELLS[shell], command], { cwd: clone, env, encoding: 'utf8' })
  const [folder = '', ...args] = stdout.trimEnd().split('\n')
  const before = snapshot(clone)
  const run = await runCli(folder, args, { env: SCRIPTED_ENV })
  const written = Object.entries(snapshot(clone)).filter(
    ([file, text]) => /expected$/.test(file) && before[file] !== text
  )
  return { run, written: written.map(([file]) => file.replace('integration-tests/', '')).sort() }
}

export function reviewTests(open: Open): void {
  describe.skipIf(process.platform === 'win32')('the commands that it copies', () => {
    let repository: string
    let first: CliRun
    beforeAll(async () => {
      repository = scriptedRepository({
        ...Object.fromEntries(ODD_NAMES.map((name) => [name, { source: 'print right', 'run.expected': 'old\n' }])),
        wrong: { source: 'print wrong', 'run.expected': 'old\n' },
        both: { source: 'warn first thing\nwarn quite another matter here', 'run.expected': '' },
        'crashes\u00a0badly': 'build exit 9'
      })
      first = await runCli(repository, [], { env: SCRIPTED_ENV })
    })
    const odd = ODD_NAMES.map((name) => `${name}/run.expected`).sort()

    it.for(['bash', 'pwsh'] as const)('write what is marked, and rerun a crash, in %s', async (shell, { skip }) => {
      skip(spawnSync('sh', ['-c', `command -v ${shell}`]).status !== 0, `${shell} is not installed`)
      const page = await open(`${first.reportDir}/report.html`)
      await mark(page, 'right')
      await mark(page, 'wrong', 'Reject')
      await mark(page, 'first thing')
      await mark(page, 'another matter')
      const { run, written } = await paste(shell, await copyMarked(page), repository)
      expect([run.exitCode, written], run.log).toEqual([0, ['both/warn.expected', ...odd]])

      const crashed = card(page, 'Cannot be accepted: crashed')
      expect(await crashed.getByRole('button').allTextContents()).toEqual(['Copy run command'])
      const rerun = await paste(shell, await copiedBy(page, crashed.getByRole('button')), repository)
      expect(rerun.run.report.tests.map((test) => test.path)).toEqual(['integration-tests/crashes\u00a0badly'])
    })

    it('name the other group that a shared file needs, and leave that file alone without it', async () => {
      const page = await open(`${first.reportDir}/report.html`)
      const other = (await card(page, 'another matter').locator('.title code').textContent()) ?? ''
      await mark(page, 'first thing')
      await mark(page, 'right')
      await expectTexts(page, '.waiting a', [other])
      expect(await card(page, 'first thing').locator('header').textContent()).toContain(`shares a file with ${other}`)
      expect((await paste('bash', await copyMarked(page), repository)).written).toEqual(odd)
      await mark(page, 'another matter')
      await expectTexts(page, '.waiting', [])
    })
  })

  it.each([true, false])(
    'marks by keyboard, counts what is left, and keeps that over a reload (storage: %s)',
    async (hasStorage) => {
      const input = troubledRun()
      const page = await open(pageOf(input))
      if (!hasStorage)
        await page.addInitScript("Object.defineProperty(window, 'localStorage', { get: () => null.denied })")
      await page.reload()
      await press(page, 'a', 'j', 'a', 'j', 'a', 'r', 'r', 'k', 'r')
      await page.getByRole('link', { name: /^Tests/ }).click()
      await page.locator('.rows').waitFor()
      await page.reload()
      await expectTexts(page, '.progress', [
        '2 of 4 groups left 1 accepted, 1 rejected and 1 more that cannot be accepted'
      ])
      const from = 'http://github.localhost/ghul/sample/actions/runs/1'
      expect(await copyMarked(page)).toBe(`ghul-test capture --from ${from} --accept ${input.groups[1].id}`)
      await page.getByRole('button', { name: 'Next unmarked' }).click()
      await expectTexts(page, '.title code', [input.groups[3].id])
    }
  )

  it('offers nothing to accept that the run has committed', async () => {
    const input = troubledRun()
    const committed = { ids: [input.groups[1].id], description: '' }
    const page = await open(
      pageOf({ ...input, acceptance: { ...input.acceptance, commit: 'c'.repeat(40), committed } })
    )
    expect(await card(page, 'This run has accepted it').getByRole('button').allTextContents()).toEqual([
      'Copy run command'
    ])
    await expectTexts(page, '.progress strong', ['3 of 3 groups left'])
  })

  it('goes back to the same place, keeps the layout in the address, and accepts many groups by one id', async () => {
    const input = inputOf(reportOf(many(25, (index) => differs([`-old`, `+${'new'.repeat(index + 1)}`]))))
    const page = await open(pageOf(input), '', { viewport: { width: 1200, height: 600 } })
    const place = () => page.evaluate("[scrollY, document.querySelector('.index')?.scrollTop]")
    await page.getByRole('button', { name: 'Side by side' }).click()
    await showAll(page, 25)
    await page.evaluate("scrollTo(0, 1200); document.querySelector('.index').scrollTop = 300")
    const link = page.locator('.change .test-name').nth(8)
    await link.scrollIntoViewIfNeeded()
    const before = await place()
    for (const back of [() => page.goBack(), () => page.getByRole('link', { name: '← Back' }).click()]) {
      await link.click()
      await page.locator('.side-by-side .test').waitFor()
      expect(page.url()).toMatch(/#test=t\/n\d+&layout=side-by-side$/)
      await back()
      await expect.poll(place).toEqual(before)
    }
    await page.reload()
    await page.locator('.side-by-side').waitFor()
    await showAll(page, 25)
    await page.evaluate("for (const each of document.querySelectorAll('.mark.accepted')) each.click()")
    const [, id] = /--accept (\w+) t\//.exec(await copyMarked(page)) ?? []
    expect(planForIds(input.report, [id], false).plan.accepted).toHaveLength(25)
  })
}
