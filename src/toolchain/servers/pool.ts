import { type Reply, type Request, Server, type ServerKind } from './server.js'

/** A compiler that leaks a little with each build then never grows far. */
const BUILDS_PER_SERVER = 250
/** A fork server costs about one build to start, and suits only one list of options. ghul-test waits as long. */
const FORK_FROM_USE = 3

/** The compiler's servers. One is started when a build finds none idle, so there is one of a kind to each worker. */
export class ServerPool {
  /** The one that has waited longest comes first. */
  private idle: { key: string; server: Server }[] = []
  private readonly uses = new Map<string, number>()
  private readonly leaving = new Set<Promise<void>>()
  private busy = 0
  private mostBusy = 0

  /** Undefined where a server is not worth starting yet. */
  async build(kind: ServerKind, request: Request): Promise<{ reply: Reply; server?: Server } | undefined> {
    const key = JSON.stringify(kind)
    const uses = (this.uses.get(key) ?? 0) + 1
    this.uses.set(key, uses)
    if (kind.forks && uses < FORK_FROM_USE) return undefined

    const server = this.take(key) ?? (await Server.start(kind).catch(() => undefined))
    if (!server) return { reply: { silence: 'died' } }
    this.mostBusy = Math.max(this.mostBusy, ++this.busy)
    try {
      return { reply: await server.build(request), server }
    } finally {
      this.busy--
      this.idle.push({ key, server })
      if (!server.isSound || server.builds >= BUILDS_PER_SERVER) this.dismiss(server)
      // Twice as many as work at once lets wasm and llvm take turns without starting each other's anew.
      const [oldest] = this.idle
      if (oldest && this.idle.length + this.busy > 2 * this.mostBusy) this.dismiss(oldest.server)
    }
  }

  /** Ends an idle server. */
  dismiss(server: Server): void {
    this.idle = this.idle.filter((each) => each.server !== server)
    // A scratch folder that cannot be removed is not worth a run's results.
    const leaving = server.quit().catch(() => undefined)
    this.leaving.add(leaving)
    void leaving.then(() => this.leaving.delete(leaving))
  }

  /** Ends every server. Later builds start new ones. */
  async close(): Promise<void> {
    for (const { server } of this.idle) this.dismiss(server)
    await Promise.all(this.leaving)
  }

  private take(key: string): Server | undefined {
    for (const { server } of this.idle) if (!server.isSound) this.dismiss(server)
    const index = this.idle.findIndex((each) => each.key === key)
    return index < 0 ? undefined : this.idle.splice(index, 1)[0]?.server
  }
}
