import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { runCli } from '../support/run-cli.js'
import { scratch, writeFiles } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

it("keeps the page of a failing run and four more, and removes no folder that is not a finished run's", async () => {
  const temporary = scratch()
  const ended = spawnSync(process.execPath, ['--version']).pid
  const leave = (name: string, hoursAgo: number, file = 'report.json') => {
    writeFiles(temporary, { [`${name}/${file}`]: '' })
    const time = new Date(Date.now() - hoursAgo * 3_600_000)
    fs.utimesSync(path.join(temporary, name), time, time)
    return name
  }
  const finished = [1, 2, 3, 4, 5, 6].map((age) => leave(`ghul-test-report-${ended}-aaaaa${age}`, age))
  leave(`ghul-test-report-${ended}-killed`, 30, 'snapshot-content/a')
  const spared = [
    leave(`ghul-test-report-${process.pid}-living`, 99),
    leave(`ghul-test-report-${ended}-unseen`, 9, 'snapshot-content/a'),
    leave('ghul-test-action', 99),
    `ghul-test-report-${ended}-linked`
  ]
  fs.symlinkSync(path.join(temporary, spared[2]), path.join(temporary, spared[3]), 'junction')
  // Only root can give a folder to another user.
  if (process.getuid?.() === 0) {
    spared.push(leave(`ghul-test-report-${ended}-others`, 99))
    fs.chownSync(path.join(temporary, spared[4]), 12345, 12345)
  }

  const env = { ...SCRIPTED_ENV, TMPDIR: temporary, TEMP: temporary }
  const { stdout } = await runCli(scriptedRepository({ crashes: 'build exit 9' }), [], { env, report: false })

  const [, page = ''] = /^The whole report: (.*)$/m.exec(stdout) ?? []
  expect(fs.readFileSync(page, 'utf8')).toContain('crashes')
  expect(fs.readdirSync(temporary).filter((name) => name.startsWith('ghul-test'))).toEqual(
    [...finished.slice(0, 4), ...spared, path.basename(path.dirname(page))].sort()
  )
})
