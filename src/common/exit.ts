import { withUtf8Console } from './console-encoding.js'

/** Runs a program and ends the process with its status, even if a download or a socket is still open. */
export async function exitWith(main: () => Promise<number>): Promise<void> {
  // Should the work never settle, the process must not end green.
  process.exitCode = 1
  // The reader may have gone, as `head` does.
  process.stdout.on('error', () => undefined)
  process.exitCode = await withUtf8Console(main)
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed))
  // Exiting at once after a fetch can abort Node on Windows.
  setTimeout(() => process.exit(), 200).unref()
}
