import pixelmatch from 'pixelmatch'
import type { PageChange, SourceLine } from '../data.js'
import { diffView } from './diff.js'
import { type DomChild, element, externalLink, paged } from './dom.js'
import { fileUrl, imageUrl, testsOf } from './report.js'
import { testLink } from './widgets.js'

/** A headline is left out where the `title` above it says the same. */
export function changeList(changes: PageChange[], title = '', first?: number): HTMLElement {
  return paged(element('div', ''), changes, (change) => changeView(change, title), { first, step: 50, noun: 'change' })
}

function changeView(change: PageChange, title: string): HTMLElement {
  const { headline, file, line, notes, diff, output, source, images } = change
  const tests = testsOf(change)
  const [test] = tests
  const place = test && file.startsWith(`${test.path}/`) ? file.slice(test.path.length + 1) : file
  const heading = [
    test && testLink(test, test.path),
    tests.map(({ name, path, target }) => name !== path && element('span', 'count', target)),
    element('span', 'place quiet', externalLink(fileUrl(file, line), line === undefined ? place : `${place}:${line}`)),
    !title.includes(headline) && element('span', 'headline quiet', headline)
  ]
  const body = [
    notes.map((note) => element('p', 'verbatim', note)),
    diff.length > 0 && codeView(diff, source),
    images && imagesView(images),
    output && element('pre', 'code box output verbatim', output)
  ]
  return element('article', 'change stack', element('div', 'change-heading wrap small', heading), body)
}

/** A diagnostic's message goes under the last source line of its span. */
function codeView(diff: string[], source: SourceLine[] | undefined): HTMLElement {
  if (!source) return element('div', 'code box', diffView(diff, false))
  const cut = source.findLastIndex(({ parts }) => parts.length > 1) + 1 || source.length
  return element('div', 'code box diagnostic', source.map(sourceLine).toSpliced(cut, 0, diffView(diff, true)))
}

function sourceLine({ number, parts: [before, span, after] }: SourceLine): HTMLElement {
  const text = element('span', 'text', before, span !== undefined && element('u', '', span || ' '), after)
  const className = span === undefined ? 'line source quiet' : 'line source marked'
  return element('div', className, element('span', 'number', `${number}`), text)
}

const MAX_PIXELS = 16_000_000
/** A smaller image is enlarged, with its pixels kept square. */
const SMALL_WIDTH = 240

/** Both images, the pixels that differ, and one over the other behind a slider. */
function imagesView(hashes: { expected?: string; actual?: string }): HTMLElement {
  const view = element('div', 'images')
  void Promise.all([load(hashes.expected, 'Expected'), load(hashes.actual, 'Actual')]).then(([expected, actual]) => {
    const both = [expected, actual].filter((image) => image !== undefined)
    const width = Math.max(1, ...both.map((image) => image.naturalWidth))
    const height = Math.max(1, ...both.map((image) => image.naturalHeight))
    view.style.setProperty('--ratio', String(width / height))
    view.style.setProperty('--width', `${Math.max(width, SMALL_WIDTH)}px`)
    view.classList.toggle('enlarged', width < SMALL_WIDTH)
    for (const image of both) image.style.width = `${(100 * image.naturalWidth) / width}%`
    view.append(imageFigure('Expected', expected), imageFigure('Actual', actual))
    if (expected && actual) view.append(difference(expected, actual, width, height), slider(expected, actual))
  })
  return view
}

async function load(hash: string | undefined, alt: string): Promise<HTMLImageElement | undefined> {
  const src = hash && imageUrl(hash)
  if (src === undefined) return undefined
  const image = element('img', { src, alt })
  await image.decode().catch(() => undefined)
  return image.naturalWidth > 0 ? image : undefined
}

function figure(caption: DomChild, content: HTMLElement | string): HTMLElement {
  const body = typeof content === 'string' ? element('p', 'absent quiet', content) : element('div', 'frame', content)
  return element('figure', '', element('figcaption', 'small', caption), body)
}

function imageFigure(label: string, image: HTMLImageElement | undefined): HTMLElement {
  const size = image && element('span', 'quiet', ` ${image.naturalWidth}×${image.naturalHeight}`)
  return figure([label, size], image ?? 'This image is damaged, or is not in this page.')
}

function difference(expected: HTMLImageElement, actual: HTMLImageElement, width: number, height: number): HTMLElement {
  const canvas = element('canvas', { role: 'img', 'aria-label': 'The pixels that differ, in red' })
  const context = width * height <= MAX_PIXELS && canvas.getContext('2d', { willReadFrequently: true })
  if (!context) return figure('Difference', 'These images are too large to compare here.')
  Object.assign(canvas, { width, height })
  const pixelsOf = (image: HTMLImageElement): Uint8ClampedArray => {
    context.clearRect(0, 0, width, height)
    context.drawImage(image, 0, 0)
    return context.getImageData(0, 0, width, height).data
  }
  const drawn = context.createImageData(width, height)
  // A test fails on any difference at all, so the comparison has no tolerance.
  const options = { threshold: 0, includeAA: true, alpha: 0.2 }
  const differing = pixelmatch(pixelsOf(expected), pixelsOf(actual), drawn.data, width, height, options)
  context.putImageData(drawn, 0, 0)
  return figure('Difference', differing > 0 ? canvas : 'The difference is not one that a browser can show.')
}

function slider(expected: HTMLImageElement, actual: HTMLImageElement): HTMLElement {
  const label = 'How much of the expected image covers the actual one'
  const range = element('input', { type: 'range', 'aria-label': label })
  const layers = [element('div', 'layer', actual.cloneNode()), element('div', 'layer cover', expected.cloneNode())]
  const frame = element('div', 'frame', layers, range, element('div', 'handle'))
  range.addEventListener('input', () => frame.style.setProperty('--split', `${range.value}%`))
  const caption = element('figcaption', 'small', element('span', '', '◂ Expected'), element('span', '', 'Actual ▸'))
  return element('figure', 'slider', caption, frame)
}
