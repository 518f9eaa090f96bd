import * as path from 'node:path'
import type { TestContext } from 'vitest'
import { startCli } from './run-cli.js'
import { writeFiles, type Files } from './scratch.js'
import { SCRIPTED_ENV } from './scripted.js'

const IDLE = 'Watching for edits'

/** Starts `--watch` with the scripted compiler. */
export function watching({ onTestFinished }: TestContext, repository: string, args: string[] = [], env = {}) {
  const { child, waitFor, finished } = startCli(repository, ['--watch', ...args], { env: { ...SCRIPTED_ENV, ...env } })
  onTestFinished(() => void child.kill())
  let output = ''
  child.stdout.on('data', (text) => (output += text))
  const type = (key: string) => child.stdin.write(`${key}\n`)
  /** Does something, and returns all that is printed until the command is idle again. */
  const after = async (action?: () => unknown) => {
    action?.()
    await waitFor(IDLE)
    const text = output.replaceAll('integration-tests/', '')
    output = ''
    return { text, ran: [...text.matchAll(/(?:pass|fail): ([^:\s]+)/g)].map(([, name]) => name) }
  }
  /** Presses Enter, and returns the verdict that takes in every change made so far. */
  const settled = async () => {
    type('')
    await waitFor('Up to date with the files.')
    const { text } = await after()
    return text.slice(text.lastIndexOf('Up to date'))
  }
  const edit = (files: Files) => writeFiles(path.join(repository, 'integration-tests'), files)
  return { child, waitFor, finished, type, after, settled, edit, save: (files: Files) => after(() => edit(files)) }
}
