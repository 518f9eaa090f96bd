import { isWindows, keepTokenFromChildren } from './child-process.js'
import { variable } from './environment.js'
import { runProcess } from './process.js'

/** Runs a program and ends the process with its status, even if a download or a socket is still open. */
export async function exitWith(main: () => Promise<number>): Promise<void> {
  // If `main` never settles, the process must not exit with 0.
  process.exitCode = 1
  // Each child gets a copy, and a plain object is far quicker to copy. On Windows it would make names case-sensitive.
  if (!isWindows) process.env = { ...process.env }
  keepTokenFromChildren()
  // The reader may have gone, as `head` does.
  process.stdout.on('error', () => undefined)
  process.exitCode = await withUtf8Console(main)
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed))
  // Exiting at once after a fetch can abort Node on Windows.
  setTimeout(() => process.exit(), 200).unref()
}

const UTF8 = '65001'

/**
 * On Windows a .NET program writes in the console's code page, even to a pipe, and `ū` comes out as `u` or `?`.
 * This switches the console to UTF-8 for the time of `work`.
 */
async function withUtf8Console<T>(work: () => Promise<T>): Promise<T> {
  const original = variable('OS') === 'Windows_NT' ? await chcp() : undefined
  if (original === undefined || original === UTF8) return work()
  await chcp(UTF8)
  if ((await chcp()) !== UTF8) {
    process.stderr.write(
      `ghul-test: the console has code page ${original}, in which programs may print other letters than they should. Run \`chcp ${UTF8}\` first.\n`
    )
  }
  try {
    return await work()
  } finally {
    await chcp(original)
  }
}

/** Sets the console's code page, or with no argument, returns it. */
async function chcp(...args: string[]): Promise<string | undefined> {
  const { stdout } = await runProcess(['chcp.com', ...args], { cwd: '.', timeoutSeconds: 10 })
  // The words around the number are in the user's language.
  return /\d{3,5}/.exec(stdout.toString('latin1'))?.[0]
}
