import * as v from 'valibot'
import { repositoryPath } from '../model/failure.js'
import { type Report, reportSchema } from '../model/report.js'
import type { Group } from './changes/groups.js'
import { listedGroups } from './changes/ids.js'

const groupSchema = v.object({ id: v.string(), title: v.string(), tests: v.array(v.string()) })

const captureSchema = v.object({
  /** False for a dry run, and for a capture that was cancelled. `files` then holds what would have been written. */
  written: v.boolean(),
  files: v.array(v.object({ path: repositoryPath, action: v.picklist(['create', 'update', 'delete']) })),
  refused: v.array(v.object({ test: repositoryPath, reason: v.string() }))
})
export type CaptureResult = v.InferOutput<typeof captureSchema>

/** report.json as other programs read it. Our own reader drops the added fields, and computes the groups again. */
export const reportJsonSchema = v.object({
  ...reportSchema.entries,
  groups: v.optional(v.pipe(v.array(groupSchema), v.description('The changes, in groups that are alike.'))),
  capture: v.optional(v.pipe(captureSchema, v.description('Only in what `ghul-test capture --json` prints.')))
})

export function renderJson(report: Report, groups: Group[], capture?: CaptureResult): string {
  const whole: v.InferOutput<typeof reportJsonSchema> = { ...report, groups: listedGroups(groups), capture }
  return `${JSON.stringify(whole, undefined, 2)}\n`
}
