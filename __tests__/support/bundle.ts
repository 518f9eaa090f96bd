import { spawnSync } from 'node:child_process'
import * as path from 'node:path'
import { bundleInputs, isDistCurrent } from '../../scripts/bundle-inputs.js'
import { cachedBuild, PROJECT } from './cached-build.js'

const DIST = path.join(PROJECT, 'dist')
let bundled: string | undefined

/** The bundles under test: GHUL_TEST_DIST's, else under vitest those of the current source, else dist/. */
export function bundleFolder(): string {
  const { GHUL_TEST_DIST, VITEST } = process.env
  if (GHUL_TEST_DIST) return path.resolve(GHUL_TEST_DIST)
  return VITEST ? (bundled ??= isDistCurrent(PROJECT) ? DIST : bundleSource()) : DIST
}

function bundleSource(): string {
  const inputs = bundleInputs(PROJECT).map((file) => path.join(PROJECT, file))
  return cachedBuild('bundle', inputs, (folder) => {
    // Only a shell can start npm on Windows.
    const command = `npm run bundle -- "${path.relative(PROJECT, folder)}"`
    const { status, stdout, stderr } = spawnSync(command, { cwd: PROJECT, shell: true, encoding: 'utf8' })
    if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`)
  })
}
