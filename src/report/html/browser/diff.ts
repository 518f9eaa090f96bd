import { type Child, element } from './dom.js'
import { markWords } from './words.js'

const HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)/
const LEFT_OUT = /^\\ ([\d,]+) more (removed|added)/

type Side = 'removed' | 'added'

/**
 * A diff, in the order of a unified one. Each line also knows its row side by side,
 * so the styles alone switch between the two.
 */
export function diffView(lines: string[]): HTMLElement {
  const view = new DiffView(lines.some((line) => HUNK.test(line)))
  let changed: string[] = []
  for (const line of lines) {
    if (/^[-+]/.test(line) || LEFT_OUT.test(line)) {
      changed.push(line)
    } else {
      view.addChanged(changed)
      changed = []
      view.addOther(line)
    }
  }
  view.addChanged(changed)
  return view.root
}

class DiffView {
  readonly root = element('div', 'diff')
  private row = 1
  private next: Record<Side, number> = { removed: 1, added: 1 }

  constructor(private readonly isNumbered: boolean) {}

  addOther(line: string): void {
    const hunk = HUNK.exec(line)
    if (hunk) this.next = { removed: Number(hunk[1]), added: Number(hunk[2]) }
    if (hunk && this.row === 1) return
    if (line.startsWith(' ')) {
      this.put('same left', this.row, this.next.removed++, line.slice(1))
      this.put('same right', this.row, this.next.added++, line.slice(1))
    } else {
      this.put('aside wide', this.row, undefined, hunk ? '⋯' : line.replace(/^\\ /, ''))
    }
    this.row++
  }

  addChanged(lines: string[]): void {
    const texts = (sign: string): string[] => lines.filter((line) => line.startsWith(sign)).map((line) => line.slice(1))
    const [removed, added] = markWords(texts('-'), texts('+'))
    const rest = (side: Side): string | undefined => lines.find((line) => LEFT_OUT.exec(line)?.[2] === side)
    this.row += Math.max(this.addSide('removed', removed, rest('removed')), this.addSide('added', added, rest('added')))
  }

  /** Returns how many rows it took. */
  private addSide(side: Side, lines: Child[], rest: string | undefined): number {
    const column = side === 'removed' ? 'left' : 'right'
    for (const [index, line] of lines.entries()) {
      this.put(
        `${side} ${column}`,
        this.row + index,
        this.next[side]++,
        element(side === 'added' ? 'ins' : 'del', '', line)
      )
    }
    if (rest === undefined) return lines.length
    this.put(`aside ${column}`, this.row + lines.length, undefined, rest.slice(2))
    this.next[side] += Number(LEFT_OUT.exec(rest)?.[1]?.replaceAll(',', ''))
    return lines.length + 1
  }

  private put(classes: string, row: number, number: number | undefined, text: Child): void {
    const gutter = this.isNumbered && element('span', 'number', number?.toString())
    const line = element('div', `line ${classes}`, gutter, element('span', 'sign'), element('span', 'text', text))
    line.style.setProperty('--row', String(row))
    this.root.append(line)
  }
}
