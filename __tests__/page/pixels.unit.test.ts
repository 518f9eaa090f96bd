import fc from 'fast-check'
import { encode } from 'fast-png'
import { PNG } from 'pngjs'
import { expect, it } from 'vitest'
import { colourAt, decodePixels } from '../../src/report/html/browser/images/pixels.js'
import { comparePixels } from '../../src/report/html/browser/images/regions.js'
import { SEEDED } from '../report/arbitraries.js'
import { picture } from './reports.js'

const PALETTE = [
  [1, 2, 3, 255],
  [200, 100, 50, 7]
]

it.each([
  ...[1, 2, 3, 4].flatMap((channels) => ([8, 16] as const).map((depth) => ({ channels, depth }))),
  ...([1, 2, 4] as const).map((depth) => ({ channels: 1, depth })),
  { channels: 1, depth: 1 as const, palette: PALETTE }
])('reads the samples that the comparison of a test reads, from %j', (layout) => {
  const length = 3 * Math.ceil((5 * layout.channels * Math.min(layout.depth, 8)) / 8)
  const data = (layout.depth === 16 ? new Uint16Array(length) : new Uint8Array(length)).map(
    (_, index) => 4099 * index + 168
  )
  const file = encode({ width: 5, height: 3, data, ...layout })
  const { data: wanted } = PNG.sync.read(Buffer.from(file), { skipRescale: layout.depth === 16 })
  expect([...decodePixels(file).samples]).toEqual([...wanted])
})

it('gives a translucent colour exactly', () => {
  const pixels = decodePixels(encode({ width: 1, height: 1, data: Uint8Array.of(200, 100, 50, 1) }))
  expect([colourAt(pixels, 0, 0), colourAt(pixels, 1, 0)]).toEqual(['#c8643201', undefined])
})

it('puts every changed or uncovered pixel in a region, and makes no region without one', () => {
  const side = fc.integer({ min: 1, max: 60 })
  const property = fc.property(side, side, side, side, fc.array(fc.nat(), { maxLength: 8 }), (a, b, c, d, dots) => {
    const [expected, actual] = [picture(a, b), picture(c, d, ...dots.map((dot) => dot % (c * d)))].map(decodePixels)
    const { regions } = comparePixels(expected, actual)
    const changed = Array.from({ length: 3600 }, (_, index) => [index % 60, Math.floor(index / 60)]).filter(
      ([x, y]) => colourAt(expected, x, y) !== colourAt(actual, x, y)
    )
    const holds = ({ left, top, right, bottom }: (typeof regions)[number], [x, y]: number[]) =>
      x >= left && x < right && y >= top && y < bottom
    expect(changed.filter((pixel) => !regions.some((region) => holds(region, pixel)))).toEqual([])
    expect(regions.filter((region) => !changed.some((pixel) => holds(region, pixel)))).toEqual([])
  })
  fc.assert(property, { ...SEEDED, numRuns: 40 })
})
