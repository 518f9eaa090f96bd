import type { ZoomTransform } from 'd3-zoom'
import type { Region } from './regions.js'
import type { Scene } from './scene.js'

export type PaneKind = 'expected' | 'actual' | 'difference' | 'slider'

/** What all panes of a viewer share. */
export interface Sight {
  transform: ZoomTransform
  /** The region that was stepped to. */
  region?: Region
  /** The pixel whose colours are shown. */
  pixel?: [x: number, y: number]
  /** How much of the slider's pane shows the expected image, from 0 to 1. */
  split: number
}

const COLOURS = { region: '#ff00c8', current: '#ffd000', pixel: '#00e5ff', size: '#808080', halo: '#000000b0' }
/** From this many screen pixels for each of the image's, the pixels get a grid. */
const GRID_FROM = 12

export function drawPane(canvas: HTMLCanvasElement, kind: PaneKind, scene: Scene, sight: Sight): void {
  const [{ clientWidth: width, clientHeight: height }, context] = [canvas, canvas.getContext('2d')]
  if (!context || width === 0) return
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio })
  context.scale(devicePixelRatio, devicePixelRatio)
  const { transform, split, pixel } = sight
  const { x, y, k } = transform
  context.imageSmoothingEnabled = k * devicePixelRatio < 1
  context.imageSmoothingQuality = 'high'
  const paint = (bitmap: ImageBitmap | undefined, from: number, to: number): void => {
    if (!bitmap) return
    context.save()
    context.beginPath()
    context.rect(from, 0, to - from, height)
    context.clip()
    context.drawImage(bitmap, x, y, bitmap.width * k, bitmap.height * k)
    context.restore()
  }
  if (kind === 'slider') {
    paint(scene.expected?.bitmap, 0, split * width)
    paint(scene.actual?.bitmap, split * width, width)
  } else paint(kind === 'difference' ? scene.difference : scene[kind]?.bitmap, 0, width)
  if (k >= GRID_FROM) drawGrid(context, transform, scene)
  hatchUncovered(context, transform, kind, scene)
  for (const region of scene.regions)
    outline(context, transform, region, region === sight.region ? 'current' : 'region')
  if (pixel && k >= GRID_FROM) {
    const [left, top] = pixel
    outline(context, transform, { left, top, right: left + 1, bottom: top + 1 }, 'pixel', 0)
  }
  if (kind === 'slider') {
    context.beginPath()
    context.rect(split * width, -4, 0, height + 8)
    strokeWithHalo(context, '#fff')
  }
}

/** A line that shows on any colour. */
function strokeWithHalo(context: CanvasRenderingContext2D, colour: string): void {
  Object.assign(context, { strokeStyle: COLOURS.halo, lineWidth: 3 }).stroke()
  Object.assign(context, { strokeStyle: colour, lineWidth: 2 }).stroke()
}

/** The margin is in screen pixels, so that a region shows however small it is drawn. */
function outline(
  context: CanvasRenderingContext2D,
  transform: ZoomTransform,
  { left, top, right, bottom }: Region,
  colour: keyof typeof COLOURS,
  margin = 4
): void {
  const [[x, y], { k }] = [transform.apply([left, top]), transform]
  context.beginPath()
  context.rect(x - margin, y - margin, (right - left) * k + 2 * margin, (bottom - top) * k + 2 * margin)
  strokeWithHalo(context, COLOURS[colour])
}

function drawGrid(context: CanvasRenderingContext2D, { x, y, k }: ZoomTransform, scene: Scene): void {
  const { clientWidth, clientHeight } = context.canvas
  const [right, bottom] = [Math.min(clientWidth, x + scene.width * k), Math.min(clientHeight, y + scene.height * k)]
  const [left, top] = [x < 0 ? x % k : x, y < 0 ? y % k : y]
  context.fillStyle = '#80808050'
  for (let at = left; at < right; at += k) context.fillRect(at, top, 0.5, bottom - top)
  for (let at = top; at < bottom; at += k) context.fillRect(left, at, right - left, 0.5)
}

/** Hatches the part of the scene that the pane's image does not reach, which is where the sizes differ. */
function hatchUncovered(
  context: CanvasRenderingContext2D,
  { x, y, k }: ZoomTransform,
  kind: PaneKind,
  scene: Scene
): void {
  const bitmap = kind === 'expected' || kind === 'actual' ? scene[kind]?.bitmap : scene.difference
  if (!bitmap || kind === 'slider' || (bitmap.width === scene.width && bitmap.height === scene.height)) return
  const { clientWidth: width, clientHeight: height } = context.canvas
  context.save()
  context.beginPath()
  for (const each of [scene, bitmap]) context.rect(x, y, each.width * k, each.height * k)
  context.clip('evenodd')
  context.beginPath()
  for (let at = 0; at < width + height; at += 7) {
    context.moveTo(at, 0)
    context.lineTo(at - height, height)
  }
  Object.assign(context, { strokeStyle: COLOURS.size, lineWidth: 1.5 }).stroke()
  context.restore()
}
