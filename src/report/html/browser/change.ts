import type { PageChange, SourceLine } from '../data.js'
import { diffView } from './diff.js'
import { type Child, element, outward } from './dom.js'
import { imagesView } from './images.js'
import { testLink } from './labels.js'
import { fileUrl, testsOf } from './report.js'

/** The headline is left out where the `title` above it says the same. */
export function changeView(change: PageChange, title = ''): HTMLElement {
  const { headline, file, line, notes, diff, output, source, images } = change
  const tests = testsOf(change)
  const [test] = tests
  const place = test && file.startsWith(`${test.path}/`) ? file.slice(test.path.length + 1) : file
  const variants = tests.filter(({ name, path }) => name !== path)
  const heading = element(
    'div',
    'change-heading',
    test && testLink(test, test.path),
    variants.map(({ target }) => element('span', 'tag', target)),
    element('span', 'place', outward(fileUrl(file, line), line === undefined ? place : `${place}:${line}`)),
    !title.includes(headline) && element('span', 'headline', headline)
  )
  const difference = diff.length > 0 && diffView(diff)
  return element(
    'article',
    'change',
    heading,
    notes.map((note) => element('p', 'note', note)),
    difference &&
      element('div', source ? 'code diagnostic' : 'code', source ? inSource(source, difference) : difference),
    images && imagesView(images),
    output && element('pre', 'code output', output)
  )
}

/** The message goes under the last line that it is about. */
function inSource(source: SourceLine[], message: HTMLElement): Child {
  const cut = source.findLastIndex(({ parts }) => parts.length > 1) + 1 || source.length
  return [source.slice(0, cut).map(sourceLine), message, source.slice(cut).map(sourceLine)]
}

function sourceLine({ number, parts: [before, span, after] }: SourceLine): HTMLElement {
  const text = element('span', 'text', before, span !== undefined && element('u', '', span || ' '), after)
  return element(
    'div',
    `line source${span === undefined ? '' : ' marked'}`,
    element('span', 'number', `${number}`),
    text
  )
}
