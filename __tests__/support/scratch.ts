import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as os from 'node:os'
import * as path from 'node:path'

/** File contents by relative path, with forward slashes. */
export type Files = Record<string, string | Buffer>

const made: string[] = []
process.once('exit', removeScratch)

/** A new folder holding `files`, by its real path. It may be made anywhere: in a test, a hook or a script. */
export function scratch(files: Files = {}): string {
  // Vitest kills its workers, so they use a folder that the main process removes, where there is one.
  const root = process.env.GHUL_TEST_SCRATCH ?? os.tmpdir()
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(root, 'ghul-')))
  made.push(folder)
  writeFiles(folder, files)
  return folder
}

/** Removes every folder that `scratch` has made in this process. */
export function removeScratch(): void {
  made.splice(0).forEach(remove)
}

function remove(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
  } catch {
    // Windows will not remove what another process still has open, and that is no failure of a test.
  }
}

export function writeFiles(folder: string, files: Files): void {
  for (const [relative, content] of Object.entries(files)) {
    const file = path.join(folder, relative)
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(file, content)
  }
}

/** The same files inside a folder: `under('a', { b: '' })` is `{ 'a/b': '' }`. */
export function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]))
}

/**
 * Every file below a folder but `.git`, for comparing with an earlier snapshot. Content is read as
 * Latin-1, so that any bytes compare exactly and text still shows in a diff. A link reads `-> target`.
 */
export function snapshot(folder: string): Record<string, string> {
  const files: Record<string, string> = {}
  const walk = (prefix: string): void => {
    for (const entry of fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })) {
      const relative = prefix + entry.name
      const file = path.join(folder, relative)
      if (entry.name === '.git') continue
      if (entry.isDirectory()) walk(`${relative}/`)
      else files[relative] = entry.isSymbolicLink() ? `-> ${fs.readlinkSync(file)}` : fs.readFileSync(file, 'latin1')
    }
  }
  walk('')
  return files
}

/** Keeps git off the user's and the system's configuration. Git knows /dev/null on Windows too, where some builds refuse NUL. */
export const ISOLATED_GIT = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1'
}

// Without the last, each commit starts a second process to look for housekeeping.
const GIT_SETTINGS = ['user.name=test', 'user.email=test@example.invalid', 'maintenance.auto=false']

/** Runs git in a folder and returns its trimmed output. */
export function git(folder: string, ...args: string[]): string {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'))
  return execFileSync('git', [...GIT_SETTINGS.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: folder,
    env: { ...Object.fromEntries(inherited), ...ISOLATED_GIT },
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'pipe']
  }).trim()
}

function commitAll(folder: string, message: string): void {
  git(folder, 'add', '--all')
  git(folder, 'commit', '--quiet', '--allow-empty', '--message', message)
}

/** Writes `files`, commits everything in the working tree and returns the commit. */
export function commit(folder: string, files: Files = {}, message = 'Change files'): string {
  writeFiles(folder, files)
  commitAll(folder, message)
  return git(folder, 'rev-parse', 'HEAD')
}

/** Makes a folder a repository whose branch `main` has one commit of all that is in it. */
export function initRepository(folder: string): string {
  git(folder, 'init', '--quiet', '--template=', '--initial-branch=main')
  commitAll(folder, 'Add files')
  return folder
}

/** A scratch folder that is a repository with `files` committed on `main`. */
export function scratchRepository(files: Files = {}): string {
  return initRepository(scratch(files))
}

export function cloneOf(repository: string, ...options: string[]): string {
  const clone = scratch()
  git(repository, 'clone', '--quiet', '--template=', ...options, '.', clone)
  return clone
}
