import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { currentEnvironment } from '../common/environment.js'
import { isFile, withScratchFolder } from '../common/files.js'
import { describeEnding, runProcess } from '../common/process.js'
import type { ContentStore } from '../model/content-store.js'
import type { CapturePlan } from './plan.js'

/** Writes the plan as a patch for `git apply`. Git makes it from two scratch trees, images and all. */
export async function writePatch({ accepted }: CapturePlan, store: ContentStore, patch: string): Promise<void> {
  await withScratchFolder(path.join(os.tmpdir(), 'ghul-test-patch-'), async (scratch) => {
    for (const [side, key] of [
      ['a', 'before'],
      ['b', 'after']
    ] as const) {
      for (const { test, changes } of accepted) {
        const folder = path.join(scratch, side, test)
        fs.mkdirSync(folder, { recursive: true })
        for (const { file, executable, [key]: hash } of changes) {
          if (hash !== null)
            fs.writeFileSync(path.join(folder, file), store.get(hash), { mode: executable ? 0o755 : 0o644 })
        }
      }
    }
    const output = path.join(scratch, 'patch')
    const command = [
      'git',
      'diff',
      '--no-index',
      '--no-prefix',
      '--no-renames',
      '--binary',
      `--output=${output}`,
      'a',
      'b'
    ]
    const { ending, stderr } = await runProcess(command, {
      cwd: scratch,
      env: withoutGitSettings(scratch),
      timeoutSeconds: 120
    })
    // Status 1 means that there are differences.
    if (ending.how !== 'exited' || ending.status !== 1 || !isFile(output)) {
      throw new Error(`git ${describeEnding(ending)}. ${stderr.toString()}`.trim())
    }
    fs.copyFileSync(output, patch)
  })
}

/** The user's configuration and attributes could convert line ends, or change the patch's form. */
function withoutGitSettings(scratch: string): Record<string, string> {
  const inherited = Object.entries(currentEnvironment()).filter(([name]) => !name.startsWith('GIT_'))
  return {
    ...Object.fromEntries(inherited),
    HOME: scratch,
    XDG_CONFIG_HOME: scratch,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_ATTR_NOSYSTEM: '1',
    GIT_CEILING_DIRECTORIES: path.dirname(scratch)
  }
}
