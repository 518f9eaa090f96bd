import { printable } from '../../common/printable.js'

/** JSON that cannot end its script element, with every invisible character spelled out. */
export function embedded(value: unknown): string {
  const spell = (_: string, each: unknown): unknown =>
    typeof each === 'string' && /[^ -~]/.test(each) ? printable(each) : each
  return JSON.stringify(value, spell).replaceAll('<', '\\u003c')
}

/** A share of the page's size. */
export class Room {
  private bytes: number

  constructor(mebibytes: number) {
    this.bytes = mebibytes * 1024 * 1024
  }

  /** Says whether the value fits, and if so counts it. */
  takes(value: unknown): boolean {
    const size = Buffer.byteLength(embedded(value)) + 1
    if (size > this.bytes) return false
    this.bytes -= size
    return true
  }
}
