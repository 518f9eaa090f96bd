import { exec } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { expect, it } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { isWindows } from '../../src/common/child-process.js'
import { bundleFolder } from '../support/bundle.js'
import { PROJECT } from '../support/cached-build.js'
import { DEAD_END } from '../support/loopback/dead-end.js'
import { initRepository, scratch } from '../support/scratch.js'

const PUBLISHED = 'github:ghul/test-action'

// Only a shell can start npm, or what it installs, on Windows.
const shell = promisify(exec)

it("installs with the manual's command from a git URL, with no registry and no build", async () => {
  const manual = fs.readFileSync(path.join(PROJECT, 'docs/command.md'), 'utf8')
  const [command = ''] = new RegExp(`^npm install .*${PUBLISHED}$`, 'm').exec(manual) ?? []
  const repository = scratch({ 'package.json': JSON.stringify(manifest) })
  fs.cpSync(path.join(bundleFolder(), 'cli'), path.join(repository, 'dist/cli'), { recursive: true })
  const prefix = scratch()
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|GIT_)/i.test(name))
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_prefix: prefix,
    npm_config_cache: scratch(),
    npm_config_registry: DEAD_END,
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
    // The default of npm 12, which late releases of npm 11 obey too.
    npm_config_allow_git: 'none'
  }
  const url = `git+${pathToFileURL(initRepository(repository)).href}`
  await shell(command.replace(PUBLISHED, `"${url}"`), { cwd: scratch(), env })

  fs.rmSync(path.join(repository, 'dist'), { recursive: true })
  const { stdout } = await shell(`"${path.join(prefix, isWindows ? '' : 'bin', 'ghul-test')}" --version`)
  expect(stdout.trim()).toBe(manifest.version)
})
