import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'

export interface Exchange {
  method: string
  url: URL
  body: Buffer
  request: IncomingMessage
  response: ServerResponse
}

export interface Server {
  /** Has no trailing slash. */
  url: string
  close(): Promise<void>
}

export async function listen(handle: (exchange: Exchange) => void | Promise<void>): Promise<Server> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`

  // An idle socket closed just as a client reuses it would be a fault that no test asked for.
  server.keepAliveTimeout = 0
  server.on('request', async (request, response) => {
    try {
      const body = await buffer(request)
      await handle({ method: request.method ?? 'GET', url: new URL(url + request.url), body, request, response })
    } catch (error) {
      if (response.headersSent) response.destroy()
      else sendJson(response, 500, { message: String(error) })
    }
  })

  return {
    url,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        server.closeAllConnections()
      })
  }
}

export function sendJson(response: ServerResponse, status: number, body: unknown, headers?: Record<string, string>) {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...headers })
  response.end(JSON.stringify(body))
}
