import fs from 'node:fs'
import path from 'node:path'
import { isFile, writeFileAtomically } from '../common/files.js'
import { sha256 } from '../common/hash.js'
import type { Redactor } from '../common/redactor.js'

/** The files that a report's proposals name by hash. They lie beside report.json, so no run holds them in memory. */
export class ContentStore {
  readonly folder: string

  /** `redactor` knows the secrets that no stored file may hold. */
  constructor(
    reportDir: string,
    readonly redactor: Redactor
  ) {
    this.folder = path.join(reportDir, 'snapshot-content')
  }

  put(content: Buffer): string {
    const hash = sha256(content)
    fs.mkdirSync(this.folder, { recursive: true })
    writeFileAtomically(path.join(this.folder, hash), content)
    return hash
  }

  /** Undefined when the file is missing or is not what its name says. */
  find(hash: string): Buffer | undefined {
    const file = path.join(this.folder, hash)
    const content = isFile(file) ? fs.readFileSync(file) : undefined
    return content && sha256(content) === hash ? content : undefined
  }

  get(hash: string): Buffer {
    const content = this.find(hash)
    if (!content) throw new Error(`${path.join(this.folder, hash)} is missing or damaged`)
    return content
  }
}
