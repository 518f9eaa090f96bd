import { unique } from '../common/collections.js'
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

  /** `onSetUp` gets the words that start the tools, before any is used. Call `close` when a file behind one changes. */
  constructor(private readonly onSetUp?: (words: string[]) => void) {}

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
    this.onSetUp?.(unique([...added.tools.values()].flatMap(wordsOf)))
    for (const { test, key } of missing)
      this.known.set(key, { tools: added.tools.get(test) as Tools, choices: added.choices })

    const tools = new Map(cases.map(({ test, key }) => [test, this.known.get(key)?.tools as Tools]))
    return { tools, choices: this.known.get(cases[0]?.key ?? '')?.choices ?? [] }
  }

  /** Ends the servers and forgets the toolchain. A later run sets up anew. */
  async close(): Promise<void> {
    this.known.clear()
    await this.servers.close()
  }
}

function wordsOf({ compiler, host, ghulCli, env, dotnet, runtimeDll, ildasm }: Tools): string[] {
  const commands = [compiler?.original.command, host.command, ghulCli, dotnet, runtimeDll, ildasm, compiler?.manifest]
  return [...commands, env.GHUL_LLVM ?? 'ghul-llvm'].flatMap((words) => words ?? [])
}
