import { diffArrays } from 'diff'
import { unique } from '../../common/collections.js'
import { toUtf8 } from '../../common/read-file.js'
import { splitLines } from '../../common/text.js'
import type { Annotation } from '../../report/annotations.js'
import type { GitHub } from '../connection.js'
import { describeApiError, isForbidden } from '../errors.js'

/** Moves annotations from the lines of the commit that was tested to the same lines of the pull request's head. */
export async function mapToHead(
  { event, api, objects }: GitHub,
  tested: string,
  annotations: Annotation[]
): Promise<{ annotations: Annotation[]; notice?: string }> {
  const mayBeMerge = event.pullRequest !== undefined || event.name === 'workflow_run'
  if (!mayBeMerge || tested === event.head || annotations.length === 0) return { annotations }
  const paths = unique(annotations.map(({ location }) => location.path))
  const lineMaps = new Map<string, MappedLine[]>()
  try {
    const [testedTree, headTree] = [await objects.tree(tested, paths), await objects.tree(event.head, paths)]
    for (const path of paths) {
      const [from, to] = [testedTree.get(path), headTree.get(path)]
      if (!from || from.sha === to?.sha) continue
      lineMaps.set(path, to ? lineMap(await objects.blob(from.sha), await objects.blob(to.sha)) : [])
    }
  } catch (error) {
    const notice = `Annotations give the lines of the merge commit, which may differ from the pull request's own: ${describeApiError(error)}.`
    const remedy = 'Pass a token with `contents: read`, or check out with `fetch-depth: 2`.'
    return { annotations, notice: !api || isForbidden(error) ? `${notice} ${remedy}` : notice }
  }
  return { annotations: annotations.map((each) => relocated(each, lineMaps.get(each.location.path))) }
}

interface MappedLine {
  line: number
  isSame: boolean
}

/** For each line of `from`, the same line of `to`, or the nearest one before it. */
function lineMap(from: Buffer, to: Buffer): MappedLine[] {
  const [before = [], after = []] = [from, to].map((bytes) => splitLines(toUtf8(bytes).toString()))
  const lines: MappedLine[] = []
  let line = 0
  for (const { count, added, removed } of diffArrays(before, after, { maxEditLength: 5000 }) ?? []) {
    for (let step = 0; step < count; step++) {
      if (!removed) line++
      if (!added) lines.push({ line: Math.max(1, line), isSame: !removed })
    }
  }
  return lines
}

function relocated(annotation: Annotation, lines: MappedLine[] | undefined): Annotation {
  if (!lines) return annotation
  const { location, message } = annotation
  const start = lines[location.line - 1]
  if (!start?.isSame) {
    return {
      ...annotation,
      location: { path: location.path, line: start?.line ?? 1 },
      message: `${message}\nThis is line ${location.line} in the merge commit. No such line was found in the pull request's own commit.`
    }
  }
  const endLine = location.endLine === undefined ? undefined : lines[location.endLine - 1]?.line
  return { ...annotation, location: { ...location, line: start.line, endLine } }
}
