import { which } from '@actions/io'
import semver from 'semver'
import { runSetupCommand, type SetUpContext } from './set-up-context.js'
import type { Supplied } from './toolchain.js'

/** The first with WebAssembly GC and the js-string builtins. */
const MIN_VERSION = '22.5.0'

/** The Node that runs wasm programs and an .mjs compiler: the PATH's if it is new enough, else the one that runs us. */
export async function findNode(context: SetUpContext): Promise<Supplied<string>> {
  const onPath = await which('node')
  const printed = onPath && (await runSetupCommand(context, [onPath, '--version'], {}).catch(() => ''))
  const version = semver.valid(printed.trim())
  const node =
    version !== null && semver.gte(version, MIN_VERSION)
      ? { file: onPath, version, reason: 'found on the PATH' }
      : {
          file: process.execPath,
          version: process.versions.node,
          reason: `the one that runs the tests, since the PATH has none from ${MIN_VERSION}`
        }
  if (semver.lt(node.version, MIN_VERSION)) {
    context.log.warn(
      `ghūl's WebAssembly needs Node 22.5 or later, and is tried with ${node.version}. Put a later Node on the PATH.`
    )
  }
  return { value: node.file, choices: [{ name: 'Node', value: node.version, reason: node.reason }] }
}
