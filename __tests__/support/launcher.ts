import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { cachedBuild, filesBelow } from './cached-build.js'
import { runDotnet } from './stand-in.js'

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url))

interface Launcher {
  /** A NuGet feed of `ghul.compiler` and `ghul.cli`, at the stand-in's version. */
  feed: string
  /** A publish folder of the compiler. */
  publish: string
  /** Tells them where Node and their scripts are. */
  env: Record<string, string>
}

/** The scripted compiler and ghul-cli as real .NET tools. */
export function buildLauncher(): Launcher {
  const project = beside('launcher')
  const inputs = [...filesBelow(project), ...filesBelow(beside('stand-in/runtime')), beside('launcher.ts')]
  const folder = cachedBuild('launcher', inputs, (into) => {
    const build = (command: 'publish' | 'pack', tool: string, output: string) =>
      runDotnet(command, project, join(into, 'artifacts', tool), join(into, output), `-p:Tool=${tool}`)
    build('publish', 'compiler', 'publish')
    build('pack', 'compiler', 'feed')
    build('pack', 'cli', 'feed')
    rmSync(join(into, 'artifacts'), { recursive: true, maxRetries: 3 })
  })
  const env = { SCRIPTED_NODE: process.execPath, SCRIPTED_FOLDER: beside('scripted') }
  return { feed: join(folder, 'feed'), publish: join(folder, 'publish'), env }
}
