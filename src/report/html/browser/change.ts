import type { PageChange, SourceLine } from '../data.js'
import { diffView } from './diff.js'
import { element, externalLink, paged } from './dom.js'
import { imageViewer } from './images/viewer.js'
import { fileUrl, testsOf } from './report.js'
import { outputView, testLink } from './widgets.js'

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
    images && imageViewer(images),
    output && outputView(output)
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
