import { crc32, deflateSync } from 'node:zlib'
import { PNG, type PackerOptions } from 'pngjs'
import { expect, it } from 'vitest'
import { decodeImage, type Image, imageDifference, imageIdentity } from '../../src/snapshot/image.js'
import { expectedImages, isExpectation } from '../../src/snapshot/kinds.js'

function png(options: PackerOptions = {}, changed: number[] = [], width = 4) {
  const image = new PNG({ width, height: 3 })
  image.data.forEach((_, index) => (image.data[index] = index % 4 === 3 ? 255 : index))
  for (const index of changed) image.data[index] ^= 1
  return PNG.sync.write(image, options)
}

function decoded(bytes: Buffer): Image {
  const image = decodeImage(bytes)
  if (typeof image === 'string') throw new Error(image)
  return image
}

/** A grey image from its raw rows, each led by its filter byte. */
function grey(width: number, height: number, depth: number, rows: number[]) {
  const int32 = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex')
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data])
    return Buffer.concat([int32(data.length), body, int32(crc32(body))])
  }
  return Buffer.concat([
    png().subarray(0, 8),
    chunk('IHDR', Buffer.concat([int32(width), int32(height), Buffer.of(depth, 0, 0, 0, 0)])),
    chunk('IDAT', deflateSync(Buffer.from(rows))),
    chunk('IEND', Buffer.alloc(0))
  ])
}

it('takes the same picture as the same, however it is compressed', () => {
  const files = [png({ deflateLevel: 0, filterType: 0 }), png({ filterType: 4 })]
  expect(files[0]).not.toEqual(files[1])
  const [left, right] = files.map(decoded)
  expect(imageDifference(left, right)).toBeUndefined()
  expect(imageIdentity(left)).toBe(imageIdentity(right))
})

it.each([
  [png({}, [24, 25, 47]), 'The image differs in 2 of 12 pixels, first at x 2, y 1.'],
  [png({}, [], 5), 'The image is 5×3 8-bit colour with alpha, not 4×3 8-bit colour with alpha.'],
  [png({ colorType: 2 }), 'The image is 4×3 8-bit colour, not 4×3 8-bit colour with alpha.']
])('says how a picture differs: %#', (actual, words) => {
  expect(imageDifference(decoded(png()), decoded(actual))).toBe(words)
  expect(imageIdentity(decoded(actual))).not.toBe(imageIdentity(decoded(png())))
})

it('sees the lowest bit of a 16-bit sample', () => {
  const [left, right] = [0, 1].map((low) => decoded(grey(2, 1, 16, [0, 9, 9, 9, low])))
  expect(imageDifference(left, right)).toBe('The image differs in 1 of 2 pixels, first at x 1, y 0.')
})

it.each([
  ['empty', Buffer.alloc(0), /not a PNG/],
  ['text', Buffer.from('version 1 of a pointer to a large file'), /not a PNG/],
  ['cut off', png().subarray(0, 50), /damaged/],
  ['short of rows', grey(2, 3, 8, [0, 1, 2]), /damaged/],
  ['enormous', grey(50_000, 50_000, 8, []), /over 64,000,000 pixels/]
])('refuses a file that is %s', (_, bytes, reason) => expect(decodeImage(bytes)).toMatch(reason))

it('knows expectations by their names, and never a path', () => {
  expect(expectedImages(['a.png', 'a.png.dotnet.expected', 'a.png.expected', 'B.png.expected'])).toEqual([
    'a.png',
    'B.png'
  ])
  const names = ['run.dotnet.expected', 'fail.expected', '../a.png.expected', 'a\\b.png.expected', 'test.ghul']
  expect(names.filter(isExpectation)).toEqual(['run.dotnet.expected', 'fail.expected'])
})
