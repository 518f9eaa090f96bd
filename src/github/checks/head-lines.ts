import { diffArrays } from 'diff'
import { groupBy } from '../../common/collections.js'
import { toUtf8 } from '../../common/read-file.js'
import { splitLines } from '../../common/text.js'
import type { Annotation } from '../../report/annotations.js'
import type { Objects } from '../objects.js'

/** Moves annotations from the lines of the commit that was tested to the same lines of the pull request's head. */
export async function mapToHead(
  annotations: Annotation[],
  tested: string,
  head: string,
  objects: Objects
): Promise<Annotation[]> {
  const byFile = groupBy(annotations, ({ location }) => location.path)
  const paths = [...byFile.keys()]
  const [testedTree, headTree] = [await objects.tree(tested, paths), await objects.tree(head, paths)]
  const moved = new Map<Annotation, Annotation>()
  for (const [path, own] of byFile) {
    const [from, to] = [testedTree.get(path), headTree.get(path)]
    if (!from || from.sha === to?.sha) continue
    const lines = to ? lineMap(await objects.blob(from.sha), await objects.blob(to.sha)) : []
    for (const annotation of own) moved.set(annotation, relocated(annotation, lines))
  }
  return annotations.map((annotation) => moved.get(annotation) ?? annotation)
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

function relocated(annotation: Annotation, lines: MappedLine[]): Annotation {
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
