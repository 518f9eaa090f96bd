import type { Pixels } from './pixels.js'

/** A rectangle of pixels. `right` and `bottom` are exclusive. */
export interface Region {
  left: number
  top: number
  right: number
  bottom: number
}

export interface Comparison {
  /** From the top down. What only one image covers comes last. */
  regions: Region[]
  /** RGBA for the area that both cover: red where they differ, and elsewhere the expected image, faded. */
  drawn: Uint8ClampedArray<ArrayBuffer>
  width: number
}

/** Changes in touching cells are one region. A grid of this many cells a side keeps the regions few. */
const GRID = 48
const MIN_CELL = 4
const RED = [230, 0, 30, 255]

/** A test fails on any difference at all, so the comparison has no tolerance. */
export function comparePixels(expected: Pixels, actual: Pixels): Comparison {
  const [width, height] = [Math.min(expected.width, actual.width), Math.min(expected.height, actual.height)]
  const cellSize = Math.max(MIN_CELL, Math.ceil(Math.max(width, height) / GRID))
  const cells = new Map<number, Region>()
  const drawn = new Uint8ClampedArray(width * height * 4).fill(255)
  const before = (index: number): number => (expected.samples[index] ?? 0) * (expected.depth === 8 ? 257 : 1)
  const after = (index: number): number => (actual.samples[index] ?? 0) * (actual.depth === 8 ? 257 : 1)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [from, to, out] = [(y * expected.width + x) * 4, (y * actual.width + x) * 4, (y * width + x) * 4]
      let channel = 0
      while (channel < 4 && before(from + channel) === after(to + channel)) channel++
      if (channel === 4) {
        const darkness =
          (1 - (before(from) + before(from + 1) + before(from + 2)) / 0x2fffd) * (before(from + 3) / 0xffff)
        drawn[out] = drawn[out + 1] = drawn[out + 2] = 255 - 60 * darkness
        continue
      }
      drawn.set(RED, out)
      const key = Math.floor(y / cellSize) * (GRID + 1) + Math.floor(x / cellSize)
      const pixel = { left: x, top: y, right: x + 1, bottom: y + 1 }
      cells.set(key, union(cells.get(key) ?? pixel, pixel))
    }
  }
  return { regions: [...joinTouching(cells), ...uncovered(expected, actual)], drawn, width }
}

function union(a: Region, b: Region): Region {
  const [left, top] = [Math.min(a.left, b.left), Math.min(a.top, b.top)]
  return { left, top, right: Math.max(a.right, b.right), bottom: Math.max(a.bottom, b.bottom) }
}

/** Empties `cells`. A row of keys is one longer than the grid, so that its two ends do not touch. */
function joinTouching(cells: Map<number, Region>): Region[] {
  const neighbours = [-GRID - 1, 0, GRID + 1].flatMap((row) => [row - 1, row, row + 1])
  const regions: Region[] = []
  for (const [start, first] of cells) {
    let region = first
    const queue = [start]
    for (const key of queue) {
      const cell = cells.get(key)
      if (!cell) continue
      cells.delete(key)
      region = union(region, cell)
      queue.push(...neighbours.map((offset) => key + offset))
    }
    regions.push(region)
  }
  return regions
}

/** The strips at the right and at the bottom that only one of the images has. */
function uncovered(a: Pixels, b: Pixels): Region[] {
  const [wider, taller] = [a.width > b.width ? a : b, a.height > b.height ? a : b]
  const [left, top] = [Math.min(a.width, b.width), Math.min(a.height, b.height)]
  const strips = [
    { left, top: 0, right: wider.width, bottom: wider.height },
    { left: 0, top, right: Math.min(left, taller.width), bottom: taller.height }
  ]
  return strips.filter((strip) => strip.right > strip.left && strip.bottom > strip.top)
}
