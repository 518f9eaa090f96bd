// Reads a workflow run's artifacts over GitHub's REST API. @actions/artifact works only inside a job.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { HttpClient, type HttpClientResponse } from '@actions/http-client'
import * as v from 'valibot'
import { messageOf, SetupError } from '../common/errors.js'
import { checkSize, MAX_BYTES } from '../pipeline/read-report.js'
import type { RunAddress } from './run-address.js'

const artifactSchema = v.object({
  id: v.number(),
  name: v.string(),
  size_in_bytes: v.number(),
  expired: v.boolean(),
  digest: v.nullish(v.string())
})
const pageSchema = v.object({ total_count: v.number(), artifacts: v.array(artifactSchema) })
const attemptSchema = v.object({ run_attempt: v.optional(v.number()), conclusion: v.nullish(v.string()) })

export type RunArtifact = v.InferOutput<typeof artifactSchema>

const PAGE_LENGTH = 100
const SILENCE_MS = 60_000
const REMEDIES: Record<number, string> = {
  301: 'The repository has moved. Give the address that it has now.',
  401: 'The token is not valid. Set GH_TOKEN to another, or run `gh auth login`.',
  403: "Check that the token may read the repository's Actions, and is within its rate limit.",
  404: "Check the address, and that the token may read the repository's Actions.",
  410: 'The report has expired. Run the workflow again.'
}

export class RunArtifacts {
  /** Redirects are followed by hand, so that the token never goes along one. */
  private readonly client = new HttpClient('ghul-test', [], {
    allowRedirects: false,
    allowRetries: true,
    maxRetries: 2,
    socketTimeout: SILENCE_MS
  })

  constructor(readonly address: RunAddress) {}

  async list(): Promise<RunArtifact[]> {
    const all: RunArtifact[] = []
    for (let page = 1; ; page++) {
      const route = `runs/${this.address.run}/artifacts?per_page=${PAGE_LENGTH}&page=${page}`
      const { total_count: total, artifacts } = await this.read(await this.request(route), pageSchema)
      all.push(...artifacts)
      if (artifacts.length === 0 || all.length >= total) return all
    }
  }

  /** The number and the conclusion of the attempt that the address names, as far as GitHub knows them. */
  async attempt(): Promise<v.InferOutput<typeof attemptSchema>> {
    const { run, attempt, job } = this.address
    const ofRun = attempt === undefined ? `runs/${run}` : `runs/${run}/attempts/${attempt}`
    const response = await this.request(job === undefined ? ofRun : `jobs/${job}`)
    if (response.message.statusCode !== 404) return this.read(response, attemptSchema)
    response.message.resume()
    return { run_attempt: attempt }
  }

  async download({ id, name, size_in_bytes: size, digest, expired }: RunArtifact, file: string): Promise<void> {
    if (expired) throw new SetupError(`The report ${name} has expired. Run the workflow again.`)
    checkSize(MAX_BYTES.folder, size, name)
    const first = await this.request(`artifacts/${id}/zip`)
    const { location } = first.message.headers
    if (location !== undefined) first.message.resume()
    const { message } = this.checked(location === undefined ? first : await this.get(location))
    const hash = createHash('sha256')
    async function* measured(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      let bytes = 0
      for await (const chunk of chunks) {
        checkSize(MAX_BYTES.folder, (bytes += chunk.length), name)
        hash.update(chunk)
        yield chunk
      }
    }
    await pipeline(message, measured, fs.createWriteStream(file)).catch((error: unknown) => {
      throw new SetupError(`${name} could not be downloaded: ${messageOf(error)}`)
    })
    if (digest && digest !== `sha256:${hash.digest('hex')}`)
      throw new SetupError(`What was downloaded of ${name} does not match its digest. Try again.`)
  }

  private request(route: string): Promise<HttpClientResponse> {
    const { api, token } = this.address
    return this.get(`${api}/${route}`, { authorization: `Bearer ${token}`, accept: 'application/vnd.github+json' })
  }

  private get(url: string, headers?: Record<string, string>): Promise<HttpClientResponse> {
    return this.client.get(url, headers).catch((error: unknown) => {
      // The query of a download's address is a credential.
      const cause = messageOf(error).replace(/\?\S+/g, '')
      throw new SetupError(`The report of ${this.address.page} cannot be reached: ${cause}. Check the connection.`)
    })
  }

  private checked(response: HttpClientResponse): HttpClientResponse {
    const { statusCode: status = 0 } = response.message
    if (status === 200) return response
    response.message.resume()
    throw new SetupError(`GitHub answered ${status} for ${this.address.page}. ${REMEDIES[status] ?? 'Try again.'}`)
  }

  private async read<T>(response: HttpClientResponse, schema: v.GenericSchema<unknown, T>): Promise<T> {
    const body = await this.checked(response).readBody()
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), body)
    if (parsed.success) return parsed.output
    throw new SetupError(`The reply about ${this.address.page} is not one of GitHub's. Check the address.`)
  }
}
