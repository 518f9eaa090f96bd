import path from 'node:path'
import * as v from 'valibot'
import { isFile } from '../common/files.js'
import { readJson } from '../common/json.js'
import { ancestors } from '../common/paths.js'

export const TOOL_MANIFESTS = ['.config/dotnet-tools.json', 'dotnet-tools.json']

const manifestSchema = v.object({
  isRoot: v.optional(v.boolean()),
  tools: v.optional(v.record(v.string(), v.object({ version: v.string(), rollForward: v.optional(v.boolean()) })), {})
})

export interface LocalTool {
  id: string
  version: string
  rollForward: boolean
  manifest: string
}

/** The local tools that `dotnet` sees from a folder, nearest first. */
export function localTools(folder: string): LocalTool[] {
  const tools: LocalTool[] = []
  const manifests = ancestors(folder).flatMap((each) => TOOL_MANIFESTS.map((name) => path.join(each, name)))
  for (const manifest of manifests.filter(isFile)) {
    const content = readJson(manifest, manifestSchema)
    for (const [name, { version, rollForward = false }] of Object.entries(content.tools)) {
      const id = name.toLowerCase()
      if (!tools.some((tool) => tool.id === id)) tools.push({ id, version, rollForward, manifest })
    }
    if (content.isRoot) break
  }
  return tools
}

export function findLocalTool(folder: string, id: string): LocalTool | undefined {
  return localTools(folder).find((tool) => tool.id === id)
}
