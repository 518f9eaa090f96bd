import { capitalise, plural } from '../../../../common/text.js'
import { button, type DomChild, element } from '../dom.js'
import { Panes } from './panes.js'
import { colourAt } from './pixels.js'
import { loadScene, type Scene } from './scene.js'

const SIDES = ['expected', 'actual'] as const
type Side = (typeof SIDES)[number]
type Hashes = Partial<Record<Side, string>>

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1]
}
/** Below this ratio of width to height, the panes stay side by side on a phone. */
const TALL = 0.6

const keysOfViewer = new WeakMap<Element, Record<string, () => void>>()

/** Gives a key to the viewer that has the focus, or else to the first in sight. Says whether it was used. */
export function useImageKey(key: string): boolean {
  const focused = document.activeElement
  if (key in ARROWS && !(focused instanceof HTMLCanvasElement)) return false
  const inSight = [...document.querySelectorAll('.viewer')].filter((viewer) => {
    const { top, bottom } = viewer.getBoundingClientRect()
    return top < innerHeight && bottom > 0
  })
  const viewer =
    inSight.find((each) => each.contains(focused)) ??
    inSight.find((each) => each.closest('.card')?.contains(focused)) ??
    inSight[0]
  const act = viewer && keysOfViewer.get(viewer)?.[key]
  if (!act) return false
  if (!(focused instanceof HTMLCanvasElement && viewer.contains(focused))) viewer.querySelector('canvas')?.focus()
  act()
  return true
}

/** The images are decoded only when they come near the screen. */
export function imageViewer(hashes: Hashes): HTMLElement {
  const viewer = element('div', 'viewer loading stack')
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return
      observer.disconnect()
      void loadScene(hashes).then((scene) => fill(viewer, scene, hashes))
    },
    { rootMargin: '400px' }
  )
  observer.observe(viewer)
  return viewer
}

function fill(viewer: HTMLElement, scene: Scene, hashes: Hashes): void {
  const place = element('span', { class: 'regions', role: 'status' })
  const scale = element('span', 'scale quiet')
  const readout = element('p', 'readout wrap small quiet')
  const panes = new Panes(scene, () => {
    const { region, transform, pixel } = panes.sight
    const words = regionWords(scene, region)
    if (place.textContent !== words) place.textContent = words
    scale.textContent = `${Math.round(transform.k * 100)}%`
    readout.replaceChildren(element('span', 'wrap', pixel ? coloursAt(scene, ...pixel) : HINT))
  })
  const keys = keysOf(scene, panes)
  keysOfViewer.set(viewer, keys)
  const control = (key: string, sign: string, ariaLabel = sign): HTMLElement =>
    Object.assign(
      button('', sign, () => keys[key]?.()),
      { ariaLabel, title: `${ariaLabel} (${key})` }
    )
  const steps = scene.regions.length > 0 && [control('p', '‹', 'Previous region'), control('n', '›', 'Next region')]
  const zooms = [scale, control('-', '−', 'Zoom out'), control('+', '+', 'Zoom in'), control('0', 'Fit')]
  const tools = element('div', 'tools wrap small', element('div', 'row', steps, place), element('div', 'row', zooms))
  const figures = [...SIDES.map((side) => sideFigure(side, scene, panes, hashes)), comparisonFigure(scene, panes)]
  const grid = element('div', scene.width / scene.height < TALL ? 'panes tall' : 'panes', figures)
  grid.style.setProperty('--ratio', String(scene.width / scene.height))
  viewer.classList.remove('loading')
  viewer.append(
    element('div', 'stack', sizeChange(scene), (scene.expected ?? scene.actual) ? [tools, grid, readout] : grid)
  )
}

const HINT = 'Point at a pixel for its colours. Click an image, then scroll to zoom and drag to pan.'

function keysOf({ regions }: Scene, panes: Panes): Record<string, () => void> {
  const stepTo = (step: 1 | -1): void => {
    const current = regions.findIndex((region) => region === panes.sight.region)
    const region = regions.at(current < 0 ? Math.min(0, step) : (current + step) % regions.length)
    if (region) panes.show(region)
  }
  const arrows = Object.entries(ARROWS).map(([key, by]): [string, () => void] => [key, () => panes.step(...by)])
  return {
    ...Object.fromEntries(arrows),
    n: () => stepTo(1),
    p: () => stepTo(-1),
    '+': () => panes.zoomBy(2),
    '=': () => panes.zoomBy(2),
    '-': () => panes.zoomBy(0.5),
    '0': () => panes.fit()
  }
}

function regionWords(
  { regions, difference, expected, actual }: Scene,
  current: Scene['regions'][number] | undefined
): string {
  if (!difference) return expected && actual ? 'These images are too large or too unusual to compare here.' : ''
  if (regions.length === 0) return 'The colours are the same. Only the way that they are stored differs.'
  if (!current) return plural(regions.length, 'changed region')
  const { left, top, right, bottom } = current
  return `Region ${regions.indexOf(current) + 1} of ${regions.length}: ${right - left}×${bottom - top} at x ${left}, y ${top}`
}

function coloursAt(scene: Scene, x: number, y: number): DomChild {
  const colours = SIDES.map((side) => {
    const pixels = scene[side]?.pixels
    if (!pixels) return undefined
    const colour = colourAt(pixels, x, y)
    const swatch = element('span', 'swatch')
    swatch.style.background = (pixels.depth === 16 ? colour?.replace(/(\w\w)\w\w/g, '$1') : colour) ?? ''
    return element('span', '', ` ${side} `, colour && swatch, element('code', '', colour ?? 'none'))
  })
  return [element('span', '', `x ${x}, y ${y}`), colours]
}

function sizeChange({ expected, actual }: Scene): DomChild {
  if (!expected || !actual) return undefined
  const words = (side: 'width' | 'height', more: string, less: string): string[] => {
    const growth = actual.bitmap[side] - expected.bitmap[side]
    return growth === 0 ? [] : [`${plural(Math.abs(growth), 'pixel')} ${growth > 0 ? more : less}`]
  }
  const change = [...words('width', 'wider', 'narrower'), ...words('height', 'taller', 'shorter')].join(' and ')
  return change && element('p', 'size', `The actual image is ${change}. What an image lacks is hatched.`)
}

function sideFigure(side: Side, scene: Scene, panes: Panes, hashes: Hashes): HTMLElement {
  const bitmap = scene[side]?.bitmap
  const size = bitmap && element('span', 'quiet', ` ${bitmap.width}×${bitmap.height}`)
  const reason =
    hashes[side] === undefined
      ? `There is no ${side} image to show: it is missing or damaged, or holds a secret.`
      : 'This image is damaged, or is not in this page.'
  const content = bitmap ? panes.add(side, `The ${side} image`) : element('p', 'absent quiet', reason)
  return element('figure', '', element('figcaption', 'small', element('span', '', capitalise(side), size)), content)
}

/** The pixels that differ, or one image over the other behind a slider. */
function comparisonFigure({ expected, actual, difference }: Scene, panes: Panes): DomChild {
  if (!expected || !actual) return undefined
  const canvas = panes.add(difference ? 'difference' : 'slider', 'The two images compared')
  const range = element('input', {
    type: 'range',
    'aria-label': 'How much of the expected image covers the actual one'
  })
  range.addEventListener('input', () => {
    panes.sight.split = range.valueAsNumber / 100
    panes.draw()
  })
  const kinds = difference ? (['difference', 'slider'] as const) : (['slider'] as const)
  const choices = kinds.map((kind) => ({ kind, node: button('choice', capitalise(kind), () => choose(kind)) }))
  const choose = (chosen: (typeof kinds)[number]): void => {
    for (const { kind, node } of choices) node.ariaPressed = String(kind === chosen)
    range.hidden = chosen !== 'slider'
    panes.change(canvas, chosen)
  }
  choose(kinds[0])
  return element('figure', '', element('figcaption', 'small', ...choices.map(({ node }) => node)), canvas, range)
}
