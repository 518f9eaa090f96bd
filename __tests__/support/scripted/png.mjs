/* global Buffer */
import { PNG } from 'pngjs'

/** A 2 by 2 image of one colour, given as RRGGBB. */
export function png(colour) {
  const image = new PNG({ width: 2, height: 2 })
  image.data = Buffer.from(`${colour}ff`.repeat(4), 'hex')
  return PNG.sync.write(image)
}
