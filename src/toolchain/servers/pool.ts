import { type Reply, type Request, Server, type ServerKind } from './server.js'

/** A server is replaced after this many builds, in case the compiler leaks memory. */
const BUILDS_PER_SERVER = 250
/** A fork server suits one list of options and costs a build to start, so it starts at their third use, as in ghul-test. */
export const FORK_FROM_USE = 3

/** Where an attempt gets its server. */
export interface ServerSource {
  /** Undefined where a server is not worth starting yet. */
  build(kind: ServerKind, request: Request): Promise<Reply | undefined>
}

const NOT_STARTED: Reply = { error: 'died', stderr: Buffer.alloc(0) }

/** Starts a server for each build, so no earlier build can affect it. */
export const freshServers: ServerSource = {
  async build(kind, request) {
    const server = await Server.start(kind).catch(() => undefined)
    if (!server) return NOT_STARTED
    try {
      return await server.build(request)
    } finally {
      await Promise.allSettled([server.quit()])
    }
  }
}

/** The compiler's servers. One is started when a build finds none idle, so there is one of a kind to each worker. */
export class ServerPool implements ServerSource {
  /** The one that has waited longest comes first. */
  private idle: { key: string; server: Server }[] = []
  private readonly uses = new Map<string, number>()
  /** Settles once every dismissed server has ended. */
  private quitting: Promise<unknown> = Promise.resolve()
  private busy = 0
  private mostBusy = 0

  async build(kind: ServerKind, request: Request): Promise<Reply | undefined> {
    const key = JSON.stringify(kind)
    const uses = (this.uses.get(key) ?? 0) + 1
    this.uses.set(key, uses)
    if (kind.forks && uses < FORK_FROM_USE) return undefined

    const server = this.take(key) ?? (await Server.start(kind).catch(() => undefined))
    if (!server) return NOT_STARTED
    this.mostBusy = Math.max(this.mostBusy, ++this.busy)
    try {
      return await server.build(request)
    } finally {
      this.busy--
      this.idle.push({ key, server })
      if (!server.isHealthy || server.builds >= BUILDS_PER_SERVER) this.dismiss(server)
      // Two servers are kept for each worker, so that alternating wasm and llvm builds do not restart them.
      const [oldest] = this.idle
      if (oldest && this.idle.length + this.busy > 2 * this.mostBusy) this.dismiss(oldest.server)
    }
  }

  /** Ends every server. Later builds start new ones. */
  async close(): Promise<void> {
    for (const { server } of this.idle) this.dismiss(server)
    await this.quitting
  }

  /** Ends an idle server. */
  private dismiss(server: Server): void {
    this.idle = this.idle.filter((each) => each.server !== server)
    // A scratch folder that cannot be removed must not fail the run.
    this.quitting = Promise.allSettled([this.quitting, server.quit()])
  }

  private take(key: string): Server | undefined {
    for (const { server } of this.idle) if (!server.isHealthy) this.dismiss(server)
    const index = this.idle.findIndex((each) => each.key === key)
    return index < 0 ? undefined : this.idle.splice(index, 1)[0]?.server
  }
}
