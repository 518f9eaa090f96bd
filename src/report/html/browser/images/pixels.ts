import { decode } from 'fast-png'

/** A PNG file's own samples. A canvas would round translucent colours, and some browsers add noise to what it returns. */
export interface Pixels {
  width: number
  height: number
  depth: 8 | 16
  /** Red, green, blue and alpha. */
  samples: Uint8Array | Uint16Array
}

export function decodePixels(file: Uint8Array): Pixels {
  const { width, height, data, depth, channels, palette, transparency } = decode(file)
  const [samples, opaque] =
    depth === 16 ? [new Uint16Array(width * height * 4), 0xffff] : [new Uint8Array(width * height * 4), 0xff]
  const largest = 2 ** depth - 1
  const rowBytes = Math.ceil((width * depth) / 8)
  // Samples of under 8 bits are packed, and each row starts a new byte.
  const packed = (pixel: number): number => {
    const bit = (pixel % width) * depth
    return ((data[Math.floor(pixel / width) * rowBytes + (bit >> 3)] ?? 0) >> (8 - depth - (bit & 7))) & largest
  }
  const sample = (pixel: number, channel: number): number =>
    depth < 8 ? packed(pixel) : (data[pixel * channels + channel] ?? 0)
  const [colours, scale] = [channels < 3 ? 1 : 3, opaque / largest]
  for (let pixel = 0; pixel < width * height; pixel++) {
    samples[pixel * 4 + 3] = channels > colours ? sample(pixel, colours) : opaque
    if (palette) samples.set(palette[sample(pixel, 0)] ?? [], pixel * 4)
    else for (let each = 0; each < 3; each++) samples[pixel * 4 + each] = sample(pixel, each % colours) * scale
    if (transparency?.every((value, channel) => value === sample(pixel, channel))) samples[pixel * 4 + 3] = 0
  }
  return { width, height, depth: depth === 16 ? 16 : 8, samples }
}

/** As `#rrggbb`, with alpha unless the pixel is opaque. A 16-bit sample has four digits. */
export function colourAt({ width, height, depth, samples }: Pixels, x: number, y: number): string | undefined {
  if (x < 0 || y < 0 || x >= width || y >= height) return undefined
  const start = (y * width + x) * 4
  const shown = samples.subarray(start, samples[start + 3] === 2 ** depth - 1 ? start + 3 : start + 4)
  return `#${Array.from(shown, (value) => value.toString(16).padStart(depth / 4, '0')).join('')}`
}
