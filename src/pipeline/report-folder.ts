import fs from 'node:fs'
import path from 'node:path'
import { writePatch } from '../capture/patch.js'
import { isOutOfSpace, messageOf, SetupError } from '../common/errors.js'
import { isFile, listFolder, remove, writeFileAtomically } from '../common/files.js'
import type { Log } from '../common/log.js'
import type { Redactor } from '../common/redactor.js'
import { ContentStore } from '../model/content-store.js'
import type { Report } from '../model/report.js'
import { renderTimings, timingsOf } from '../model/timings.js'
import type { CapturePlan } from '../report/capture-plan.js'
import { groupChanges } from '../report/changes/groups.js'
import { bundledAssets, renderPage } from '../report/html/page.js'
import { renderJson } from '../report/json.js'
import { renderJunit } from '../report/junit.js'
import { JOB_SUMMARY_BYTES, type RenderInput, renderSummary } from '../report/markdown/summary.js'
import { withoutChanges } from './fatal-report.js'

export const REPORT_FILE = 'report.json'

/** The folder that a run leaves its results in. It may hold other files, which are left alone. */
export class ReportFolder {
  readonly store: ContentStore
  readonly report: string
  readonly junit: string
  readonly summary: string
  readonly patch: string
  readonly page: string
  /** It is replaced and never cleared, since it may be the run's own input. */
  readonly timings: string

  constructor(
    readonly folder: string,
    redactor: Redactor
  ) {
    this.store = new ContentStore(folder, redactor)
    this.report = path.join(folder, REPORT_FILE)
    this.junit = path.join(folder, 'junit.xml')
    this.summary = path.join(folder, 'summary.md')
    this.patch = path.join(folder, 'expectations.patch')
    this.page = path.join(folder, 'report.html')
    this.timings = path.join(folder, 'timings.json')
  }

  get entries(): string[] {
    return [this.report, this.junit, this.summary, this.patch, this.page, this.store.folder]
  }

  /** The files that the run has written, and none of the folder's others. */
  files(): string[] {
    const content = listFolder(this.store.folder).map((name) => path.join(this.store.folder, name))
    return [...this.entries, this.timings, ...content].filter(isFile)
  }

  /** Removes the results of an earlier run. */
  clear(): void {
    try {
      fs.mkdirSync(this.folder, { recursive: true })
      fs.accessSync(this.folder, fs.constants.W_OK)
      for (const stale of this.entries) remove(stale)
    } catch (error) {
      throw new SetupError(`The report folder cannot be used: ${messageOf(error)}. Name another with report-dir.`)
    }
  }

  /** Leaves the content, which a later report may still refer to. */
  clearResults(): void {
    for (const stale of this.entries) if (stale !== this.store.folder) remove(stale)
  }

  /** Writes every file but the patch. report.json comes last, so that it never stands for a folder half written. */
  write(input: RenderInput): void {
    this.writeDocuments(input)
    writeFileAtomically(this.junit, renderJunit(input.report, input.name))
    if (!input.report.fatal) writeFileAtomically(this.timings, renderTimings(timingsOf(input.report)))
    writeFileAtomically(this.report, renderJson(input.report, input.groups))
  }

  /** Replaces the results with those of a run that an error ended, and says whether it could. Never throws. */
  writeFatal(report: Report, name: string): boolean {
    try {
      this.clear()
      // On a full disk these small files may fit where the page does not.
      writeFileAtomically(this.report, renderJson(report, groupChanges(report)))
      writeFileAtomically(this.junit, renderJunit(report, name))
      this.write(withoutChanges(report, name))
      return true
    } catch {
      return false
    }
  }

  /** Says whether there is a patch. */
  async writePatch(plan: CapturePlan, root: string, log: Log): Promise<boolean> {
    if (plan.accepted.length === 0) return false
    try {
      await writePatch(plan, root, this.store, this.patch)
      return true
    } catch (error) {
      if (isOutOfSpace(error)) throw error
      log.warn(`expectations.patch could not be written, which needs git: ${messageOf(error)}`)
      return false
    }
  }

  /** Writes the page and summary.md alone, which can then say how the report was uploaded and published. */
  writeDocuments(input: RenderInput): void {
    writeFileAtomically(this.page, renderPage(input, this.store, bundledAssets()))
    writeFileAtomically(this.summary, renderSummary(input, JOB_SUMMARY_BYTES))
  }
}
