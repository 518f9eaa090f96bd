import { inflateSync } from 'node:zlib'
import { PNG } from 'pngjs'
import { messageOf } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { formatCount } from '../common/text.js'

const MAX_PIXELS = 64_000_000
/** Samples in a stored pixel, by colour type. */
const CHANNELS: Record<number, number> = { 2: 3, 4: 2, 6: 4 }

export interface Image {
  width: number
  height: number
  /** The channels and depth that the file stores. */
  layout: string
  /** Red, green, blue and alpha, whatever the layout. */
  samples: Buffer
}

/** The image, or why the bytes are not one. */
export function decodeImage(bytes: Buffer): Image | string {
  if (bytes.length < 24 || bytes.toString('latin1', 1, 4) !== 'PNG') return 'it is not a PNG file'
  if (bytes.readUInt32BE(16) * bytes.readUInt32BE(20) > MAX_PIXELS)
    return `it has over ${formatCount(MAX_PIXELS)} pixels`
  try {
    const { width, height, color, alpha, depth, colorType, data } = PNG.sync.read(bytes, { skipRescale: true })
    // pngjs makes up the rows that a file lacks from whatever was in memory.
    const rowBytes = 1 + Math.ceil((width * (CHANNELS[colorType] ?? 1) * depth) / 8)
    if (storedRows(bytes).length < height * rowBytes) throw new Error('rows are missing')
    const layout = `${depth}-bit ${color ? 'colour' : 'grey'}${alpha ? ' with alpha' : ''}`
    return { width, height, layout, samples: Buffer.from(data.buffer, data.byteOffset, data.byteLength) }
  } catch (error) {
    return `it is a damaged PNG file (${messageOf(error)})`
  }
}

function storedRows(png: Buffer): Buffer {
  const compressed: Buffer[] = []
  for (let chunk = 8; chunk < png.length; chunk += 12 + png.readUInt32BE(chunk)) {
    const data = png.subarray(chunk + 8, chunk + 8 + png.readUInt32BE(chunk))
    if (png.toString('latin1', chunk + 4, chunk + 8) === 'IDAT') compressed.push(data)
  }
  return inflateSync(Buffer.concat(compressed), { maxOutputLength: 9 * MAX_PIXELS })
}

function shapeOf({ width, height, layout }: Image): string {
  return `${width}×${height} ${layout}`
}

/** Equal for images with equal pixels, however they were compressed. */
export function imageIdentity(image: Image): string {
  return `${shapeOf(image)} ${sha256(image.samples)}`
}

export function imageDifference(expected: Image, actual: Image): string | undefined {
  if (shapeOf(expected) !== shapeOf(actual)) return `The image is ${shapeOf(actual)}, not ${shapeOf(expected)}.`
  if (expected.samples.equals(actual.samples)) return undefined
  const pixels = actual.width * actual.height
  const pixelBytes = actual.samples.length / pixels
  let differing = 0
  let first = -1
  for (let index = 0; index < actual.samples.length; index++) {
    if (expected.samples[index] === actual.samples[index]) continue
    const pixel = Math.floor(index / pixelBytes)
    if (differing++ === 0) first = pixel
    index = (pixel + 1) * pixelBytes - 1
  }
  const place = `x ${first % actual.width}, y ${Math.floor(first / actual.width)}`
  return `The image differs in ${formatCount(differing)} of ${formatCount(pixels)} pixels, first at ${place}.`
}
