import { diffArrays } from 'diff'
import { type Child, element } from './dom.js'

const TOKEN = /[\p{L}\p{M}\p{N}_]+|⟨[^⟩\n]*⟩|[^\S\n]+|[^]/gu
const MAX_EDITS = 300
/** Texts with less in common than this are simply different, and marks would be noise. */
const LEAST_SHARED = 0.2

interface Piece {
  text: string
  isChanged: boolean
}

/** The lines of both sides, with the words that only one side has marked. */
export function markWords(removed: string[], added: string[]): [Child[], Child[]] {
  const [before, after] = [removed.join('\n'), added.join('\n')]
  if (removed.length === 0 || added.length === 0) return [removed, added]
  const tokens = (text: string): string[] => text.match(TOKEN) ?? []
  const edits = diffArrays(tokens(before), tokens(after), { maxEditLength: MAX_EDITS }) ?? []
  const shared = edits.flatMap((edit) => (edit.added || edit.removed ? [] : edit.value)).join('')
  const visible = (text: string): number => text.replace(/\s/g, '').length
  if (edits.length === 0 || visible(shared) < LEAST_SHARED * Math.min(visible(before), visible(after)))
    return [removed, added]
  const side = (own: 'added' | 'removed', other: 'added' | 'removed'): Child[] =>
    linesOf(edits.filter((edit) => !edit[other]).map((edit) => ({ text: edit.value.join(''), isChanged: edit[own] })))
  return [side('removed', 'added'), side('added', 'removed')]
}

function linesOf(pieces: Piece[]): Child[] {
  let line: Child[] = []
  const lines = [line]
  for (const { text, isChanged } of joined(pieces)) {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) lines.push((line = []))
      line.push(isChanged && part ? element('mark', '', part) : part)
    }
  }
  return lines
}

/** Changed words with only a space between them read as one change. */
function joined(pieces: Piece[]): Piece[] {
  const result: Piece[] = []
  for (const [index, piece] of pieces.entries()) {
    const last = result.at(-1)
    const isGap = piece.text === ' ' && last?.isChanged === true && pieces[index + 1]?.isChanged === true
    if (last && (isGap || last.isChanged === piece.isChanged)) last.text += piece.text
    else result.push({ ...piece })
  }
  return result
}
