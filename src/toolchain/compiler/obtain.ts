import fs from 'node:fs'
import { which } from '@actions/io'
import { messageOf, SetupError } from '../../common/errors.js'
import { createFolderAtomically, isFile, isFolder } from '../../common/files.js'
import { sha256 } from '../../common/hash.js'
import { isWithin, realPath, relativePosix } from '../../common/paths.js'
import type { Sdk } from '../sdk/dotnet.js'
import { ensurePackage, latestVersion } from '../sdk/packages.js'
import { type SetUpContext, toolCache } from '../set-up-context.js'
import { COMPILER_PACKAGE, type CompilerChoice } from './choice.js'
import { type Compiler, compilerFromFile, compilerInFolder, compilerInPackage } from './compiler.js'

export function shownPath(root: string, file: string): string {
  return isWithin(root, file) ? relativePosix(root, file) : file
}

/** The chosen compiler, where getting it takes no SDK. */
export async function localCompiler(choice: CompilerChoice, root: string): Promise<Compiler | undefined> {
  if (choice.from === 'command') return fromCommand(choice.command, choice.reason)
  if (choice.from !== 'path') return undefined
  const name = shownPath(root, choice.path)
  const file = isFolder(choice.path) ? compilerInFolder(choice.path) : choice.path
  if (file === undefined || !isFile(file)) {
    const fault = file === undefined ? 'holds no ghul.dll, ghul or ghul.exe' : 'does not exist'
    throw new SetupError(
      `The compiler ${name} (${choice.reason}) ${fault}. Build or publish it first, or correct the path.`
    )
  }
  return compilerFromFile(file.endsWith('.nupkg') ? compilerInPackage(await unpack(file), name) : file, name)
}

async function fromCommand(command: string[], reason: string): Promise<Compiler> {
  const [program = '', ...args] = command
  const found = program === 'dotnet' ? program : await which(program)
  if (!found)
    throw new SetupError(
      `The compiler command '${program}' (${reason}) is neither an executable file nor on the PATH. Correct it.`
    )
  const file = args.find(isFile) ?? (isFile(found) ? realPath(found) : undefined)
  return {
    ...(file === undefined ? {} : compilerFromFile(file, '')),
    name: command.join(' '),
    command,
    dll: undefined,
    script: undefined
  }
}

async function unpack(nupkg: string): Promise<string> {
  const folder = toolCache('ghul-test', `nupkg-${sha256(fs.readFileSync(nupkg))}`)
  if (isFolder(folder)) return folder
  const { extractZip } = await import('@actions/tool-cache')
  const fill = (staging: string): Promise<string> => {
    // Windows PowerShell unpacks only what is named .zip.
    fs.copyFileSync(nupkg, `${staging}.zip`)
    return extractZip(`${staging}.zip`, staging)
  }
  await createFolderAtomically(folder, fill).catch((error: unknown) => {
    throw new SetupError(`${nupkg} could not be unpacked: ${messageOf(error)}. Check that it is a whole NuGet package.`)
  })
  return folder
}

export async function packagedCompiler(
  context: SetUpContext,
  sdk: Sdk,
  choice: Extract<CompilerChoice, { from: 'package' }>
): Promise<Compiler> {
  const version = choice.version === 'latest' ? await latestVersion(context, sdk, COMPILER_PACKAGE) : choice.version
  const name = `${COMPILER_PACKAGE} ${version}`
  const compiler = compilerFromFile(
    compilerInPackage(await ensurePackage(context, sdk, COMPILER_PACKAGE, version), name),
    name
  )
  if (compiler.runtime && choice.tool?.rollForward) compiler.runtime.anyLaterMajor = true
  return compiler
}
