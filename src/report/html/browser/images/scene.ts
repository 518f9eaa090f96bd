import { imageFile } from '../report.js'
import { decodePixels, type Pixels } from './pixels.js'
import { comparePixels, type Region } from './regions.js'

/** Larger images are shown, but not compared. */
const MAX_PIXELS = 16_000_000

export interface Picture {
  bitmap: ImageBitmap
  pixels?: Pixels
}

/** All that a viewer draws. Both images lie at its top left corner. */
export interface Scene {
  width: number
  height: number
  expected?: Picture
  actual?: Picture
  /** Missing unless the pixels of both images are known. */
  difference?: ImageBitmap
  regions: Region[]
}

export async function loadScene(hashes: { expected?: string; actual?: string }): Promise<Scene> {
  const [expected, actual] = await Promise.all([hashes.expected, hashes.actual].map(loadPicture))
  const largest = (side: 'width' | 'height'): number =>
    Math.max(1, expected?.bitmap[side] ?? 0, actual?.bitmap[side] ?? 0)
  const scene = { width: largest('width'), height: largest('height'), expected, actual, regions: [] }
  if (!expected?.pixels || !actual?.pixels) return scene
  const { regions, drawn, width } = comparePixels(expected.pixels, actual.pixels)
  return { ...scene, regions, difference: await createImageBitmap(new ImageData(drawn, width)) }
}

async function loadPicture(hash: string | undefined): Promise<Picture | undefined> {
  const file = hash === undefined ? undefined : imageFile(hash)
  if (!file) return undefined
  const bitmap = await createImageBitmap(new Blob([file]), { colorSpaceConversion: 'none' }).catch(() => undefined)
  try {
    return bitmap && { bitmap, pixels: bitmap.width * bitmap.height <= MAX_PIXELS ? decodePixels(file) : undefined }
  } catch {
    // The browser can show some files that the decoder refuses.
    return bitmap && { bitmap }
  }
}
