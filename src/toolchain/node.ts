import { which } from '@actions/io'
import semver from 'semver'
import { isWindows } from '../common/child-process.js'
import { isFile, listFolder } from '../common/files.js'
import { once, runSetupCommand, toolCache } from './set-up-context.js'

/** The releases that have WebAssembly GC and the js-string builtins without a flag. No release of 23 has both. */
const SUITABLE = '^22.19.0 || >=24.15.0'
const SUITABLE_IN_WORDS = 'Node 22.19, or 24.15 or later'

function isSuitable(version: string): boolean {
  return semver.satisfies(version, SUITABLE, { includePrerelease: true })
}

/** A Node that can run ghūl's WebAssembly: the one on the PATH, this process's, or the newest in the tool cache. */
export const findNode = once(async (setUp): Promise<string> => {
  const use = (file: string, version: string, reason: string): string => {
    setUp.record('Node', version, reason)
    return file
  }
  const onPath = await which('node')
  const printed = onPath && (await runSetupCommand(setUp, [onPath, '--version']).catch(() => ''))
  const version = semver.valid(printed.trim())
  if (version !== null && isSuitable(version)) return use(onPath, version, 'found on the PATH')

  const why = `since the PATH has ${version === null ? 'none' : `${version}, which cannot run ghūl's WebAssembly`}`
  const own = process.versions.node
  if (!isSuitable(own)) {
    const executableOf = (release: string): string =>
      toolCache('node', release, process.arch, isWindows ? 'node.exe' : 'bin/node')
    const installed = listFolder(toolCache('node')).filter((each) => isSuitable(each) && isFile(executableOf(each)))
    const [newest] = installed.sort(semver.rcompare)
    if (newest !== undefined) return use(executableOf(newest), newest, `found in the tool cache, ${why}`)
    setUp.log.warn(
      `ghūl's WebAssembly needs ${SUITABLE_IN_WORDS}, and is tried with ${own}. Put such a Node on the PATH, as actions/setup-node does.`
    )
  }
  return use(process.execPath, own, `the one that runs the tests, ${why}`)
})
