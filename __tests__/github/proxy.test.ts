import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect, type AddressInfo } from 'node:net'
import { pipeline } from 'node:stream'
import { expect, it, onTestFinished } from 'vitest'
import { noticesOf } from '../support/run-action.js'
import { EXPECTATION, host, oneTest, printing } from './capture-support.js'

/** A proxy that records each tunnel asked of it, and leads them all to this server. */
async function proxyTo(url: string) {
  const tunnels: string[] = []
  const server = createServer().listen(0, '127.0.0.1')
  server.on('connect', (request, client) => {
    tunnels.push(`${request.url} ${request.headers['proxy-authorization']}`)
    client.write('HTTP/1.1 200 OK\r\n\r\n')
    pipeline(client, connect(Number(new URL(url).port), '127.0.0.1'), client, () => undefined)
  })
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  return { tunnels, address: `127.0.0.1:${(server.address() as AddressInfo).port}` }
}

it("reaches GitHub through the runner's proxy, with its password", async (context) => {
  const { github, offer, show } = await host(context, oneTest())
  const { tunnels, address } = await proxyTo(github.url)
  // The toolkit sends nothing for 127.0.0.1 to a proxy. This name is loopback too, but it does not know that.
  const named = `github.localhost:${new URL(github.url).port}`
  const env = { http_proxy: `http://me:word@${address}`, no_proxy: undefined, NO_PROXY: undefined }

  const run = await offer(printing('new'), { github: { url: `http://${named}` }, env })

  expect([run.outputs['pull-request-number'], noticesOf(run), show(EXPECTATION)]).toEqual(['1', [], 'new'])
  expect(new Set(tunnels)).toEqual(new Set([`${named} Basic ${btoa('me:word')}`]))
})
