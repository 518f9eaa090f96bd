import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'

const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
await once(server, 'listening')
server.unref()

/** An address that hangs up on everyone. Holding the port keeps any other service from answering there. */
export const DEAD_END = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
