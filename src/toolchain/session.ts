import path from 'node:path'
import { unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { shortHash } from '../common/hash.js'
import { type Case, nameOfCase } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { ServerPool } from './servers/pool.js'
import { setUpToolchain } from './set-up.js'
import type { SetUpContext } from './set-up-context.js'
import type { Requirements, Toolchain, Tools } from './toolchain.js'

/** Keeps tools and compiler servers between runs, so that watch mode sets up each case only once. */
export class ToolchainSession {
  readonly servers = new ServerPool()
  private readonly known = new Map<string, { tools: Tools; choices: Toolchain['choices'] }>()

  async toolchainFor(
    context: SetUpContext,
    configuration: Configuration,
    tests: Case[],
    needsOf: (test: Case) => Requirements
  ): Promise<Toolchain> {
    const configurationHash = shortHash([configuration])
    const cases = tests.map((test) => {
      const needs = needsOf(test)
      return { test, needs, key: JSON.stringify([nameOfCase(test), test.build, needs, configurationHash]) }
    })
    const missing = cases.filter(({ key }) => !this.known.has(key))
    const added = await setUpToolchain(context, configuration, new Map(missing.map(({ test, needs }) => [test, needs])))
    for (const { test, key } of missing)
      this.known.set(key, { tools: added.tools.get(test) as Tools, choices: added.choices })

    const tools = new Map(cases.map(({ test, key }) => [test, this.known.get(key)?.tools as Tools]))
    return { tools, choices: this.known.get(cases[0]?.key ?? '')?.choices ?? [] }
  }

  /** The compilers and runtime libraries in use. Call `close` when one of these files changes. */
  compilerFiles(): string[] {
    const named = [...this.known.values()].flatMap(({ tools: { compiler, runtimeDll } }) => [
      ...(compiler?.original.command ?? []),
      runtimeDll ?? ''
    ])
    return unique(named).filter((word) => path.isAbsolute(word) && isFile(word))
  }

  /** Ends the servers and forgets the toolchain. A later run sets up anew. */
  async close(): Promise<void> {
    this.known.clear()
    await this.servers.close()
  }
}
