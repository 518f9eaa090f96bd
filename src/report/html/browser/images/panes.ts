import { pointer, select, selectAll } from 'd3-selection'
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from 'd3-zoom'
import { element } from '../dom.js'
import { drawPane, type PaneKind, type Sight } from './draw.js'
import type { Region } from './regions.js'
import type { Scene } from './scene.js'

/** In screen pixels: the room around a fitted image, and the largest that one of its pixels is drawn. */
const MARGIN = 8
const MAX_SCALE = 64
/** A region that is stepped to is not enlarged further, so that some of its surroundings show. */
const MAX_REGION_SCALE = 16

/** Canvases of one size that are zoomed and panned together. */
export class Panes {
  readonly sight: Sight = { transform: zoomIdentity, split: 0.5 }
  private readonly kinds = new Map<HTMLCanvasElement, PaneKind>()
  private readonly behaviour = zoom<HTMLCanvasElement, unknown>()
  private size: [width: number, height: number] = [0, 0]

  constructor(
    private readonly scene: Scene,
    private readonly onChange: () => void
  ) {
    this.behaviour
      .duration(0)
      .touchable(true)
      .translateExtent([
        [0, 0],
        [scene.width, scene.height]
      ])
      .filter((event: MouseEvent | TouchEvent) => this.isForZoom(event))
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
        this.sight.transform = transform
        // d3 keeps a transform on each element, so the panes that were not touched are given this one.
        if (sourceEvent) selectAll([...this.kinds.keys()]).property('__zoom', transform)
        this.draw()
      })
  }

  add(kind: PaneKind, label: string): HTMLCanvasElement {
    const canvas = element('canvas', { role: 'img', 'aria-label': label, tabindex: this.kinds.size === 0 ? '0' : '-1' })
    if (this.kinds.size === 0) new ResizeObserver(() => this.resize(canvas)).observe(canvas)
    this.kinds.set(canvas, kind)
    select(canvas).call(this.behaviour)
    canvas.addEventListener('pointermove', (event) => this.pointAt(pointer(event, canvas)))
    canvas.addEventListener('pointerdown', (event) => {
      canvas.focus({ preventScroll: true })
      this.pointAt(pointer(event, canvas))
    })
    return canvas
  }

  change(canvas: HTMLCanvasElement, kind: PaneKind): void {
    this.kinds.set(canvas, kind)
    this.draw()
  }

  draw(): void {
    for (const [canvas, kind] of this.kinds) drawPane(canvas, kind, this.scene, this.sight)
    this.onChange()
  }

  fit(): void {
    this.sight.region = undefined
    this.centre(this.scene.width / 2, this.scene.height / 2, this.fittedScale)
  }

  show(region: Region): void {
    const { left, top, right, bottom } = (this.sight.region = region)
    const scale = Math.min(MAX_REGION_SCALE, 0.8 * this.scaleFor(right - left, bottom - top))
    this.centre((left + right) / 2, (top + bottom) / 2, scale)
    this.pointAt(
      this.sight.transform.apply([Math.floor((left + right) / 2) + 0.5, Math.floor((top + bottom) / 2) + 0.5])
    )
  }

  zoomBy(factor: number): void {
    const { transform } = this.sight
    const [x, y] = transform.invert([this.size[0] / 2, this.size[1] / 2])
    this.centre(x, y, transform.k * factor)
  }

  /** Moves the pixel whose colours are shown, and the view with it. Close up, a step is one pixel. */
  step(right: number, down: number): void {
    const { transform, pixel = transform.invert([this.size[0] / 2, this.size[1] / 2]) } = this.sight
    const distance = Math.ceil(MAX_REGION_SCALE / transform.k)
    const moved = (from: number, by: number, size: number): number =>
      Math.max(0, Math.min(size - 1, Math.floor(from) + by * distance))
    const [x, y] = (this.sight.pixel = [
      moved(pixel[0], right, this.scene.width),
      moved(pixel[1], down, this.scene.height)
    ])
    this.centre(x + 0.5, y + 0.5, transform.k)
  }

  private get fittedScale(): number {
    return Math.min(MAX_SCALE, this.scaleFor(this.scene.width, this.scene.height))
  }

  private scaleFor(width: number, height: number): number {
    return Math.min((this.size[0] - 2 * MARGIN) / width, (this.size[1] - 2 * MARGIN) / height)
  }

  /** The page keeps the wheel until a pane has the focus, and a single finger until the image is enlarged. */
  private isForZoom(event: MouseEvent | TouchEvent): boolean {
    if ('touches' in event) return event.touches.length > 1 || this.sight.transform.k > this.fittedScale
    const hasFocus = [...this.kinds.keys()].some((canvas) => canvas === document.activeElement)
    return event.type === 'wheel' ? event.ctrlKey || hasFocus : event.button === 0
  }

  private pointAt(point: [number, number]): void {
    const [x, y] = this.sight.transform.invert(point)
    const isInside = x >= 0 && y >= 0 && x < this.scene.width && y < this.scene.height
    this.sight.pixel = isInside ? [Math.floor(x), Math.floor(y)] : undefined
    this.draw()
  }

  private centre(x: number, y: number, scale: number): void {
    const k = Math.max(this.fittedScale, Math.min(MAX_SCALE, scale))
    const wanted = zoomIdentity.translate(this.size[0] / 2 - x * k, this.size[1] / 2 - y * k).scale(k)
    const transform: ZoomTransform = this.behaviour.constrain()(wanted, this.extent, this.behaviour.translateExtent())
    this.sight.transform = transform
    selectAll([...this.kinds.keys()]).property('__zoom', transform)
    this.draw()
  }

  private get extent(): [[number, number], [number, number]] {
    return [
      [MARGIN, MARGIN],
      [this.size[0] - MARGIN, this.size[1] - MARGIN]
    ]
  }

  /** A pane has no size while another view is shown, and then keeps its place. */
  private resize({ clientWidth, clientHeight }: HTMLCanvasElement): void {
    if (clientWidth === 0 || (clientWidth === this.size[0] && clientHeight === this.size[1])) return
    this.size = [clientWidth, clientHeight]
    this.behaviour.extent(this.extent).scaleExtent([this.fittedScale, MAX_SCALE])
    this.fit()
  }
}
