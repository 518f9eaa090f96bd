import { fileURLToPath } from 'node:url'
import { cachedBuild, filesBelow } from './cached-build.js'
import { scratch } from './scratch.js'
import { runDotnet } from './stand-in.js'

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url))

/** Tells a launcher where Node and its script are. */
export const LAUNCHER_ENV = { SCRIPTED_NODE: process.execPath, SCRIPTED_FOLDER: beside('scripted') }

/** The scripted compiler or ghul-cli as a real .NET tool: a publish folder, or a feed at the stand-in's version. */
export function buildLauncher(command: 'publish' | 'pack', tool: 'compiler' | 'cli'): string {
  const project = beside('launcher')
  const inputs = [...filesBelow(project), ...filesBelow(beside('stand-in/runtime')), beside('launcher.ts')]
  return cachedBuild(`launcher-${command}-${tool}`, inputs, (folder) =>
    runDotnet(command, project, scratch(), folder, `-p:Tool=${tool}`)
  )
}
