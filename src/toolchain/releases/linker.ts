import path from 'node:path'
import { SetupError } from '../../common/errors.js'
import { isFile, makeExecutable } from '../../common/files.js'
import type { SetUpContext } from '../set-up-context.js'
import { hasSha256, unpackTarball } from '../tarball.js'
import { LINKER } from './pins.js'
import { ensureRelease, type FetchedRelease } from './release.js'
import { downloadFile, shownUrl } from './remote.js'

const TRIPLES: Record<string, string | undefined> = {
  'linux-x64': 'x86_64-unknown-linux-musl',
  'linux-arm64': 'aarch64-unknown-linux-musl'
}

const ALTERNATIVE = 'put a ghul-llvm on the PATH or name it in GHUL_LLVM'

/** A release of ghul-llvm for this machine, and its executable. */
export async function fetchLinker(context: SetUpContext): Promise<FetchedRelease & { file: string }> {
  const platform = `${process.platform}-${process.arch}`
  const triple = TRIPLES[platform]
  if (triple === undefined) {
    throw new SetupError(
      `llvm builds need ghul-llvm, which has no release for ${platform}. Run them on Linux (x64 or arm64), leave llvm out of run_targets, or ${ALTERNATIVE}.`
    )
  }
  const stem = `${LINKER}-${triple}`
  const executable = `${stem}/bin/${LINKER}`
  const release = await ensureRelease(context, {
    name: LINKER,
    platform: triple,
    alternative: ALTERNATIVE,
    download: async (folder, { repository, tag }) => {
      const url = `${repository}/releases/download/${encodeURIComponent(tag)}/${stem}.tar.gz`
      const refuse = (fault: string): never => {
        throw new SetupError(`${shownUrl(url)} ${fault}. Pin another release as ${LINKER}@<tag>, or ${ALTERNATIVE}.`)
      }
      const archive =
        (await downloadFile(context, url)) ??
        refuse(`does not exist: there is no release ${tag}, or it has nothing for this platform`)
      const listed = (await downloadFile(context, `${url}.sha256`)) ?? refuse('has no .sha256 to check it against')
      if (!hasSha256(archive, listed)) refuse('does not have the checksum in its .sha256, so it was thrown away')
      await unpackTarball(context, archive, folder)
      if (!isFile(path.join(folder, executable))) refuse(`holds no ${executable}`)
    }
  })
  return { ...release, file: makeExecutable(path.join(release.folder, executable)) }
}
