// Whether the shards of a run tested the same compiler and libraries.
import { groupBy, unique } from '../common/collections.js'
import { truncate } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'

interface UsedTool extends ToolInfo {
  /** Set when the tool serves only the tests of one project or tool manifest, so that others may differ from it. */
  scope?: string
  /** Whether a project chose the tool, in which case the run's own may be used beside it. */
  isOfProject: boolean
}

/** One problem for each tool in which two shards differ. A shard may lack a tool that another needed. */
export function toolConflicts(shards: { label: string; toolchain: ToolInfo[] }[]): string[] {
  // Most shards have the same rows, and a merge may have thousands of shards.
  const distinct = [...groupBy(shards, ({ toolchain }) => JSON.stringify(comparable(toolchain))).values()]
  const used = distinct.map(([{ label, toolchain }]) => ({ label, tools: comparable(toolchain) }))
  const conflicts = new Map<string, string>()
  for (const [index, a] of used.entries()) {
    for (const b of used.slice(index + 1)) {
      const onlyInB = lackedBy(a.tools, b.tools)
      for (const own of lackedBy(b.tools, a.tools)) {
        const other = onlyInB.find((tool) => servesSameTests(own, tool))
        if (!other || conflicts.has(toolOf(own))) continue
        const difference = `${a.label} used ${describe(own, other)}, and ${b.label} used ${describe(other, own)}`
        conflicts.set(toolOf(own), `The shards did not test the same ${toolOf(own)}: ${difference}. ${remedyFor(own)}`)
      }
    }
  }
  return [...conflicts.values()]
}

function comparable(toolchain: ToolInfo[]): UsedTool[] {
  const hasScopedCompiler = toolchain.some((tool) => tool.name === 'Compiler' && scopeOf(tool) !== undefined)
  return toolchain
    .filter((tool) => (tool.identity ?? versionOf(tool)) !== undefined)
    .map((tool) => ({
      ...tool,
      scope: hasScopedCompiler && tool.reason === 'beside the compiler' ? tool.value : scopeOf(tool),
      isOfProject: isOfProject(tool)
    }))
}

function isOfProject({ reason }: ToolInfo): boolean {
  return /the project's GhulCompiler|which projects reference/.test(reason)
}

function scopeOf(tool: ToolInfo): string | undefined {
  if (isOfProject(tool)) return tool.name === 'Compiler' ? tool.value : tool.reason
  return tool.name === 'Compiler' ? /^pinned by ([^;]+)/.exec(tool.reason)?.[1] : undefined
}

function toolOf({ name, value }: ToolInfo): string {
  return name === 'Library' ? value.replace(/ .*/s, '') : name.toLowerCase()
}

/** Reports of earlier releases have no identities, and name a version only for a packaged compiler or a library. */
function versionOf({ name, value }: ToolInfo): string | undefined {
  if (name === 'Library') return value
  return name === 'Compiler' ? /^ghul\.compiler \S+$/.exec(value)?.[0] : undefined
}

/** A native executable's identity ends in its platform, and says nothing about another platform's build. */
function platformOf({ identity = '' }: ToolInfo): string | undefined {
  return / for (\S+)$/.exec(identity)?.[1]
}

/** The `tools` that are known to differ from each of `others`. */
function lackedBy(others: UsedTool[], tools: UsedTool[]): UsedTool[] {
  const mayBeSame = (a: ToolInfo, b: ToolInfo): boolean => {
    if (unique([platformOf(a), platformOf(b)].filter(Boolean)).length > 1) return true
    if (a.identity !== undefined && b.identity !== undefined) return a.identity === b.identity
    return unique([versionOf(a), versionOf(b)].filter(Boolean)).length < 2
  }
  return tools.filter((tool) => !others.some((other) => toolOf(other) === toolOf(tool) && mayBeSame(tool, other)))
}

function servesSameTests(a: UsedTool, b: UsedTool): boolean {
  const isOneForAll = !a.isOfProject && !b.isOfProject && (a.scope === undefined || b.scope === undefined)
  return toolOf(a) === toolOf(b) && (a.scope === b.scope || isOneForAll)
}

function describe({ value, identity = '' }: ToolInfo, other: ToolInfo): string {
  return value === other.value ? `${value} (${truncate(identity, 24)})` : value
}

function remedyFor({ name }: ToolInfo): string {
  const pin = ['Compiler', 'Runtime'].includes(name)
    ? 'Pin the compiler with compiler-version, or give every shard one build of it'
    : 'Pin it with versions, or give every shard the same copy'
  return `${pin}, and run all the shards again.`
}
