import { sha256 } from '../common/hash.js'
import { runSetupCommand, type SetUpContext } from './set-up-context.js'

/** Whether an archive has the hash in a `.sha256` file, which holds that alone or as sha256sum writes it. */
export function hasSha256(archive: Buffer, sha256File: Buffer): boolean {
  return /^\s*([0-9a-f]{64})\b/i.exec(sha256File.toString())?.[1]?.toLowerCase() === sha256(archive)
}

/** Unpacks a `.tar.gz`. It is given on stdin, because GNU tar takes a Windows path for the name of a remote host. */
export async function unpackTarball(context: SetUpContext, archive: Buffer, folder: string): Promise<void> {
  await runSetupCommand(context, ['tar', '-xzf', '-', '--no-same-owner'], {}, { cwd: folder, input: archive })
}
