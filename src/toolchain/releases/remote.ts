// Reads tags, sources and files from where releases are published.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { addAbortSignal } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { which } from '@actions/io'
import { type Environment, variable } from '../../common/environment.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { isFile, remove } from '../../common/files.js'
import { runSetupCommand, type SetUpContext } from '../set-up-context.js'

/** The server could not be reached, or would not answer. A cached release may be used instead. */
export class UnreachableError extends SetupError {}

const RETRY_DELAYS_MS = [200, 1000]
const STALL_SECONDS = 30
const LISTING_SECONDS = 40

const GIT_SETTINGS = [
  // Sources get the line ends that were committed, whatever this machine's git would convert them to.
  ...['core.autocrlf=false', 'core.eol=lf', 'core.attributesFile=/dev/null', 'core.hooksPath=/dev/null'],
  ...['core.longpaths=true', 'core.fsmonitor=false', 'maintenance.auto=false', 'gc.auto=0'],
  ...['core.askPass=', 'credential.interactive=false', 'http.lowSpeedLimit=1', `http.lowSpeedTime=${STALL_SECONDS}`]
].flatMap((setting) => ['-c', setting])

/** Git sets these for a hook. They would turn our commands on the user's own repository. */
const REPOSITORY_VARIABLE = /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|\w*OBJECT_DIRECTOR\w+|SHALLOW_FILE|NAMESPACE)$/

function gitEnvironment(): Environment {
  const removed = Object.keys(process.env).filter((name) => REPOSITORY_VARIABLE.test(name))
  return {
    ...Object.fromEntries([...removed, 'GIT_ASKPASS', 'SSH_ASKPASS'].map((name) => [name, undefined])),
    GIT_TERMINAL_PROMPT: '0',
    GCM_INTERACTIVE: 'never',
    // The user's `insteadOf` may turn the address into one for ssh.
    GIT_SSH_COMMAND: variable('GIT_SSH_COMMAND') ?? 'ssh -o BatchMode=yes',
    LC_ALL: 'C'
  }
}

async function git(context: SetUpContext, cwd: string, args: string[], timeoutSeconds?: number): Promise<string> {
  return runSetupCommand(context, ['git', ...GIT_SETTINGS, ...args], gitEnvironment(), { cwd, timeoutSeconds })
}

/** An address for the user to read, without any password. */
export function shownUrl(url: string): string {
  return url.replace(/^(\w+:\/\/)[^/]*@/, '$1')
}

async function withRetries<T>({ signal }: SetUpContext, url: string, request: () => Promise<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await request()
    } catch (error) {
      signal.throwIfAborted()
      const delay = url.startsWith('file:') ? undefined : RETRY_DELAYS_MS[tries]
      if (delay === undefined)
        throw new UnreachableError(`${shownUrl(url)} could not be read. ${messageOf(error).trim()}`)
      await sleep(delay, undefined, { signal })
    }
  }
}

/** The commit of each tag of a repository. */
export async function listTags(context: SetUpContext, repository: string): Promise<Map<string, string>> {
  if (!(await which('git'))) {
    throw new SetupError(
      `git is needed to read the tags of ${shownUrl(repository)}, and the PATH has none. Install git.`
    )
  }
  // Outside the checkout, its credentials and other settings do not apply.
  const listing = await withRetries(context, repository, () =>
    git(context, os.tmpdir(), ['ls-remote', '--tags', repository], LISTING_SECONDS)
  )
  // An annotated tag has a second line, which ends in ^{} and holds its commit.
  const rows = listing.matchAll(/^(\w+)\trefs\/tags\/([^\s^]+)/gm)
  return new Map([...rows].map(([, commit = '', tag = '']) => [tag, commit]))
}

/** Writes the files of a tag into a new folder, after checking that they are those of the commit that was listed. */
export async function checkOutTag(
  context: SetUpContext,
  repository: string,
  { tag, commit }: { tag: string; commit: string },
  folder: string
): Promise<void> {
  const run = (...args: string[]): Promise<string> => git(context, folder, args)
  const fetch = (...options: string[]): Promise<string> =>
    run('fetch', '--quiet', '--no-tags', ...options, repository, `refs/tags/${tag}`)
  fs.mkdirSync(folder)
  await run('init', '--quiet', '--template=')
  await withRetries(context, repository, () =>
    fetch('--depth=1').catch((error: unknown) => {
      // A mirror that only serves files cannot leave out the history.
      if (messageOf(error).includes('does not support shallow')) return fetch()
      throw error
    })
  )
  const fetched = (await run('rev-parse', '--verify', 'FETCH_HEAD^{commit}')).trim()
  if (fetched !== commit) {
    throw new SetupError(
      `${shownUrl(repository)} lists ${tag} as the commit ${commit}, but sent ${fetched}, so that was thrown away. Run again, or pin another release.`
    )
  }
  await run('checkout', '--quiet', '--detach', commit)
  remove(path.join(folder, '.git'))
}

/** The content of a file of a release, or undefined if there is no such file. */
export function downloadFile(context: SetUpContext, url: string): Promise<Buffer | undefined> {
  return withRetries(context, url, async () => {
    if (!url.startsWith('file:')) return get(url, context.signal)
    return isFile(fileURLToPath(url)) ? fs.readFileSync(fileURLToPath(url)) : undefined
  })
}

async function get(url: string, signal: AbortSignal): Promise<Buffer | undefined> {
  const { HttpClient } = await import('@actions/http-client')
  const { username, password } = new URL(url)
  const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')
  const client = new HttpClient('ghul-test', [], { socketTimeout: STALL_SECONDS * 1000 })
  const { message } = await client.get(shownUrl(url), username ? { authorization: `Basic ${credentials}` } : {})
  if (message.statusCode !== 200) {
    message.destroy()
    if (message.statusCode === 404) return undefined
    throw new Error(`The server answered ${String(message.statusCode)}.`)
  }
  message.setTimeout(STALL_SECONDS * 1000, () => message.destroy(new Error('The download stalled.')))
  return buffer(addAbortSignal(signal, message))
}
