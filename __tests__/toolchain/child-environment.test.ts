import * as fs from 'node:fs'
import * as path from 'node:path'
import { which } from '@actions/io'
import { expect, it, onTestFinished } from 'vitest'
import { startCache } from '../support/loopback/cache.js'
import { runAction, TOKEN } from '../support/run-action.js'
import { git, scratch } from '../support/scratch.js'
import { CHANGED, SCRIPTED, SCRIPTED_COMPILER, scriptedRepository } from '../support/scripted.js'
import { nugetConfig } from '../support/stand-in.js'
import { configuration, nupkg } from './fixtures.js'

/** Scripts that each write their command line and environment to a file in `records`, and then run a real command. */
function wrappers(records: string, commands: Record<string, string>): string {
  const folder = scratch()
  for (const [name, command] of Object.entries(commands)) {
    const script = `#!/bin/sh\n{ echo "${name} $*"; env; } > "${records}/$$"\nexec ${command} "$@"\n`
    fs.writeFileSync(path.join(folder, name), script, { mode: 0o755 })
  }
  return folder
}

it.skipIf(process.platform === 'win32')('gives no child process the token, under any name', async () => {
  const cache = await startCache()
  onTestFinished(() => cache.close())
  const records = scratch()
  const bin = wrappers(records, {
    compiler: `"${process.execPath}" "${SCRIPTED_COMPILER}"`,
    dotnet: `"${await which('dotnet', true)}"`,
    tar: `"${await which('tar', true)}"`,
    'git-filter': 'cat'
  })
  // The runtime package is downloaded by a set-up command, and saved to the cache with tar.
  const feed = scratch(nupkg('ghul.runtime', '1.0.0', { 'lib/net10.0/ghul-runtime.dll': '' }))
  const workspace = scriptedRepository(
    { passes: '', changed: CHANGED },
    {
      ...nugetConfig(feed),
      ...configuration({ runtime: { package: 'ghul.runtime', version: '1.0.0' } }),
      '.gitattributes': '*.expected filter=recorded\n'
    }
  )
  git(workspace, 'config', 'filter.recorded.clean', 'git-filter')

  const { log } = await runAction(workspace, {
    inputs: { ...SCRIPTED, compiler: 'compiler', token: TOKEN, comment: false },
    env: {
      ...cache.env,
      PATH: bin + path.delimiter + process.env.PATH,
      NUGET_PACKAGES: scratch(),
      SCRIPTED_SERVES: '1',
      SAME_TOKEN: TOKEN,
      TOKEN_IN_HEADER: `Bearer ${TOKEN}`,
      HARMLESS: 'kept'
    }
  })

  const children = fs.readdirSync(records).map((name) => fs.readFileSync(path.join(records, name), 'utf8').split('\n'))
  const kinds = [
    /^compiler --help/,
    /^compiler .*--build-server/,
    /^git-filter/,
    /^dotnet (package|restore)/,
    /^tar .*-cf/
  ]
  for (const kind of kinds)
    expect(
      children.map(([command]) => command),
      log
    ).toContainEqual(expect.stringMatching(kind))
  for (const [command, ...variables] of children) {
    expect(variables, command).toContain('HARMLESS=kept')
    expect(
      variables.filter((line) => line.includes(TOKEN)),
      command
    ).toEqual([])
  }
})
