// Unpacks a compiler that is given as a NuGet package or a tarball.
import fs from 'node:fs'
import path from 'node:path'
import { messageOf, SetupError } from '../../common/errors.js'
import { createFolderAtomically, isFile, isFolder, isLink, listFolder, makeExecutable } from '../../common/files.js'
import { sha256 } from '../../common/hash.js'
import { type SetUpContext, toolCache } from '../set-up-context.js'
import { hasSha256, unpackTarball } from '../tarball.js'
import { COMPILER_FILES, compilerInFolder, compilerInPackage } from './compiler.js'

export const COMPILER_ARCHIVE = /\.(nupkg|tar\.gz|tgz)$/i

/** Unpacks an archive into the tool cache, and returns the file that starts its compiler. */
export async function compilerInArchive(context: SetUpContext, file: string, name: string): Promise<string> {
  const archive = fs.readFileSync(file)
  if (isFile(`${file}.sha256`) && !hasSha256(archive, fs.readFileSync(`${file}.sha256`))) {
    throw new SetupError(`${name} does not have the checksum in ${name}.sha256. Download or pack both files again.`)
  }
  const isPackage = /\.nupkg$/i.test(file)
  const folder = toolCache('ghul-test', `${isPackage ? 'nupkg' : 'tarball'}-${sha256(archive)}`)
  if (!isFolder(folder)) {
    const fill = (staging: string): Promise<void> =>
      isPackage ? unpackPackage(archive, staging) : unpackTarball(context, archive, staging)
    await createFolderAtomically(folder, fill).catch((error: unknown) => {
      context.signal.throwIfAborted()
      const kind = isPackage ? 'NuGet package' : '.tar.gz'
      throw new SetupError(`${file} could not be unpacked: ${messageOf(error)}. Check that it is a whole ${kind}.`)
    })
  }
  return isPackage ? compilerInPackage(folder, name) : compilerInTarball(folder, name)
}

async function unpackPackage(archive: Buffer, folder: string): Promise<void> {
  const { extractZip } = await import('@actions/tool-cache')
  // Windows PowerShell unpacks only files that end in .zip.
  fs.writeFileSync(`${folder}.zip`, archive)
  await extractZip(`${folder}.zip`, folder)
}

/** The wasm compiler is at the top of its archive, and the native ones are in its only folder. */
function compilerInTarball(folder: string, name: string): string {
  const compiler = compilerInFolder(folder)
  if (compiler !== undefined) return makeExecutable(compiler)
  const [only, ...others] = listFolder(folder).filter((each) => isFolder(path.join(folder, each)))
  if (only !== undefined && others.length === 0 && !isLink(path.join(folder, only)))
    return compilerInTarball(path.join(folder, only), name)
  throw new SetupError(
    `${name} holds no ${COMPILER_FILES} at its top or in its only folder. Name an archive of one compiler.`
  )
}
