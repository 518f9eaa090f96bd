import { buffer } from 'node:stream/consumers'
import type { TestContext } from 'vitest'
import { ZipFile } from 'yazl'
import type { Report } from '../../src/model/report.js'
import { newArtifactName, type UploadDescription } from '../../src/pipeline/artifact-names.js'
import { startArtifacts } from '../support/loopback/artifacts.js'
import type { Server } from '../support/loopback/server.js'
import type { Files } from '../support/scratch.js'

/** A loopback artifact service that ends with the test. */
export async function serviceFor({ onTestFinished }: Pick<TestContext, 'onTestFinished'>, github?: Server) {
  const service = await startArtifacts(github)
  onTestFinished(() => service.close())
  return service
}

export function zipOf(files: Files, options = {}): Promise<Buffer> {
  const zip = new ZipFile()
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name, options)
  zip.end()
  return buffer(zip.outputStream)
}

/** The artifact that the action would upload for this report. */
export async function artifactOf(report: Report, upload: Partial<UploadDescription> = {}) {
  const { shard, attempt = 1 } = report
  return {
    name: newArtifactName({
      checkName: 'ghūl tests',
      leg: '',
      step: 'test',
      isMerged: false,
      shard,
      attempt,
      ...upload
    }),
    content: await zipOf({ 'report.json': JSON.stringify(report) })
  }
}
