import path from 'node:path'
import { unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { shortHash } from '../common/hash.js'
import type { ToolInfo } from '../model/report.js'
import { type Case, nameOfCase } from '../suite/case.js'
import type { Configuration } from '../suite/configuration.js'
import { ServerPool } from './servers/pool.js'
import { setUpToolchain } from './set-up.js'
import type { SetUpContext } from './set-up-context.js'
import type { Requirements, Toolchain, Tools } from './toolchain.js'

/** The toolchain and the compiler's servers. Runs that share a workshop set up only what the earlier ones did not. */
export class ToolchainSession {
  readonly servers = new ServerPool()
  private readonly known = new Map<string, { tools: Tools; choices: ToolInfo[] }>()

  async toolchainFor(
    context: SetUpContext,
    configuration: Configuration,
    tests: Case[],
    needsOf: (test: Case) => Requirements
  ): Promise<Toolchain> {
    const settled = shortHash([configuration])
    const asked = tests.map((test) => {
      const needs = needsOf(test)
      return { test, needs, key: JSON.stringify([nameOfCase(test), test.build, needs]) + settled }
    })
    const missing = asked.filter(({ key }) => !this.known.has(key))
    if (missing.length > 0) {
      const needs = new Map(missing.map(({ test, needs }) => [test, needs]))
      const { tools, choices } = await setUpToolchain(context, configuration, needs)
      for (const { test, key } of missing) this.known.set(key, { tools: tools.get(test) as Tools, choices })
    }
    const found = asked.flatMap(({ test, key }) =>
      [this.known.get(key) ?? []].flat().map((kept) => ({ test, ...kept }))
    )
    return { tools: new Map(found.map(({ test, tools }) => [test, tools])), choices: found[0]?.choices ?? [] }
  }

  /** The files that start the compilers in use, and their runtime libraries. When one changes, `close` is due. */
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
