import { createHash } from 'node:crypto'
import { listen, sendJson, type Exchange, type Server } from './server.js'

export interface StoredArtifact {
  id: number
  runId: string
  name: string
  mimeType: string
  content: Buffer
  /** As the uploader stated them. */
  size: number
  digest?: string
}

export interface Artifacts extends Server {
  /** What a job of that run needs to find this service. */
  env(runId?: string): Record<string, string>
  /** Finished uploads, oldest first. */
  readonly stored: StoredArtifact[]
  /** Stores an artifact as if a job had uploaded it. */
  add(artifact: Pick<StoredArtifact, 'name' | 'content'> & Partial<StoredArtifact>): void
  /** Runs before each Twirp or REST call. A status is answered in its place, and `hang` never answers. */
  intercept?: (call: string, body: { name?: string }) => number | 'hang' | undefined
}

interface Upload {
  mimeType: string
  blocks: Map<string, Buffer>
  content?: Buffer
}

const TWIRP = '/twirp/github.actions.results.api.v1.ArtifactService/'
const REST = /^\/repos\/ghul\/sample\/actions\/(?:runs\/(\d+)\/artifacts|artifacts\/(\d+)\/zip)$/
const RUN = '1001'

/** A stand-in for the service behind @actions/artifact. It passes other REST routes on to the loopback `github`. */
export async function startArtifacts(github?: Server): Promise<Artifacts> {
  const uploads = new Map<string, Upload>()
  const server = await listen((exchange) => {
    const { pathname } = exchange.url
    if (pathname.startsWith(TWIRP)) return serveTwirp(exchange, service, uploads)
    if (pathname.startsWith('/account/')) return serveBlob(exchange, service, uploads)
    return github && !REST.test(pathname) ? passOn(exchange, github) : serveRest(exchange, service)
  })
  const service: Artifacts = {
    ...server,
    stored: [],
    env: (runId = RUN) => ({
      ACTIONS_RESULTS_URL: `${server.url}/`,
      ACTIONS_RUNTIME_TOKEN: ['{}', JSON.stringify({ scp: `Actions.Example Actions.Results:${runId}:job` }), 'unsigned']
        .map((part) => Buffer.from(part).toString('base64url'))
        .join('.'),
      GITHUB_RUN_ID: runId,
      GITHUB_API_URL: server.url,
      // Never contacted: the client takes most other hosts for Enterprise Server.
      GITHUB_SERVER_URL: 'http://github.localhost'
    }),
    add: ({ content, ...fields }) => {
      const digest = `sha256:${createHash('sha256').update(content).digest('hex')}`
      // On GitHub ids do not rise with time. Here they fall.
      const id = 9000 - service.stored.length
      service.stored.push({
        id,
        runId: RUN,
        mimeType: 'application/zip',
        size: content.length,
        digest,
        content,
        ...fields
      })
    }
  }
  return service
}

function isIntercepted({ response }: Exchange, service: Artifacts, call: string, body = {}): boolean {
  const fault = service.intercept?.(call, body)
  if (typeof fault === 'number') sendJson(response, fault, { msg: 'refused', message: 'refused' })
  return fault !== undefined
}

function serveTwirp(exchange: Exchange, service: Artifacts, uploads: Map<string, Upload>): void {
  const { url, request, response } = exchange
  const call = url.pathname.slice(TWIRP.length)
  const body = JSON.parse(exchange.body.toString())
  const { workflow_run_backend_id: runId, name } = body
  const fail = (status: number, code: string, msg: string) => sendJson(response, status, { code, msg })
  if (request.headers.authorization !== `Bearer ${service.env(runId).ACTIONS_RUNTIME_TOKEN}`)
    return fail(401, 'unauthenticated', 'bad token')
  if (isIntercepted(exchange, service, call, body)) return

  const ofRun = service.stored.filter((artifact) => artifact.runId === runId)
  const key = Buffer.from(`${runId} ${name}`).toString('hex')
  const upload = uploads.get(key)
  switch (call) {
    case 'CreateArtifact':
      if (upload) return fail(409, 'already_exists', 'an artifact with this name already exists on the workflow run')
      uploads.set(key, { mimeType: body.mime_type, blocks: new Map() })
      return sendJson(response, 200, {
        ok: true,
        signed_upload_url: `${service.url}/account/uploads/${key}?sig=signed`
      })
    case 'FinalizeArtifact':
      if (!upload?.content) return fail(404, 'not_found', 'no such upload')
      service.add({
        runId,
        name,
        mimeType: upload.mimeType,
        content: upload.content,
        size: +body.size,
        digest: body.hash
      })
      return sendJson(response, 200, { ok: true, artifact_id: String(service.stored.at(-1)?.id) })
    case 'ListArtifacts': {
      const artifacts = ofRun
        .filter(({ id }) => body.id_filter === undefined || id === Number(body.id_filter))
        .map(({ id, name, size, digest }) => ({ workflow_run_backend_id: runId, database_id: id, name, size, digest }))
      return sendJson(response, 200, { artifacts })
    }
    case 'GetSignedArtifactURL':
      return sendJson(response, 200, { signed_url: blobUrl(service, ofRun.find((each) => each.name === name)?.id) })
    default:
      return fail(404, 'bad_route', 'no such method')
  }
}

const blobUrl = ({ url }: Artifacts, id: unknown) => `${url}/account/artifacts/${id}?sig=signed`

function serveBlob({ method, url, body, response }: Exchange, service: Artifacts, uploads: Map<string, Upload>): void {
  const key = url.pathname.split('/').at(-1) ?? ''
  const { comp, blockid = '' } = Object.fromEntries(url.searchParams)
  const upload = method === 'PUT' && uploads.get(key)
  const artifact = method === 'GET' && service.stored.find(({ id }) => id === Number(key))
  if (artifact) return void response.writeHead(200, { 'content-type': artifact.mimeType }).end(artifact.content)
  if (!upload) return void response.writeHead(404).end()
  const listed = () => body.toString().match(/(?<=<Latest>)[^<]+/g) ?? []
  if (comp === 'block') upload.blocks.set(blockid, body)
  else upload.content = Buffer.concat(listed().flatMap((id) => upload.blocks.get(id) ?? []))
  response.writeHead(201).end()
}

function serveRest(exchange: Exchange, service: Artifacts): void {
  const { url, request, response } = exchange
  const [route, runId, id] = REST.exec(url.pathname) ?? []
  if (!route) return sendJson(response, 404, { message: 'Not Found' })
  if (!request.headers.authorization) return sendJson(response, 401, { message: 'Requires authentication' })
  if (isIntercepted(exchange, service, route)) return
  if (id) return void response.writeHead(302, { location: blobUrl(service, id) }).end()
  const all = service.stored.filter((artifact) => artifact.runId === runId)
  const [page, length] = [Number(url.searchParams.get('page') ?? 1), Number(url.searchParams.get('per_page') ?? 30)]
  const artifacts = all
    .slice((page - 1) * length, page * length)
    .map(({ id, name, size, digest = null }) => ({ id, name, size_in_bytes: size, digest, expired: false }))
  sendJson(response, 200, { total_count: all.length, artifacts })
}

async function passOn({ method, url, body, request, response }: Exchange, github: Server): Promise<void> {
  const reply = await fetch(github.url + url.pathname + url.search, {
    method,
    headers: { authorization: request.headers.authorization ?? '' },
    body: body.length > 0 ? body : undefined
  })
  sendJson(response, reply.status, await reply.json())
}
