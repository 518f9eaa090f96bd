// tsconfig.json bundles this in place of undici, which the @actions libraries import for proxies. Loading it would
// take a third of every start, so it waits for the first request that has a proxy to go through.
import type * as Undici from 'undici/index.js'

export class ProxyAgent {
  private agent?: Undici.ProxyAgent

  constructor(readonly options: Undici.ProxyAgent.Options) {}

  async fetch(url: string, request: Undici.RequestInit): Promise<Undici.Response> {
    const undici = await import('undici/index.js')
    return undici.fetch(url, { ...request, dispatcher: (this.agent ??= new undici.ProxyAgent(this.options)) })
  }
}

export function fetch(url: string, { dispatcher, ...request }: { dispatcher?: ProxyAgent }): Promise<unknown> {
  return dispatcher ? dispatcher.fetch(url, request) : globalThis.fetch(url, request)
}
