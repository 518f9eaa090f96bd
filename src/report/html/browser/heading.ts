import { formatCount, plural } from '../../../common/text.js'
import { type DomChild, element, externalLink, lazyDetails, paged, withInlineCode } from './dom.js'
import { isFailed, report } from './report.js'
import { callout, commandButtons, statusIcon } from './widgets.js'

/** The verdict, the totals, and the run's problems and warnings. */
export function heading(): HTMLElement {
  const { verdict, overview, facts, problems, warnings, leftOut } = report
  const title = element(
    'div',
    '',
    element('h1', '', statusIcon(verdict.status), element('span', '', verdict.words)),
    overview && element('p', 'overview', overview),
    element(
      'p',
      'facts',
      legend(),
      facts.map(({ text, url }) => externalLink(url, text))
    )
  )
  const messages = (kind: 'problem' | 'warning', texts: string[]): DomChild =>
    paged(element('div', ''), texts, (text) => callout(kind, withInlineCode(text)), { first: 5, step: 50, noun: kind })
  return element(
    'header',
    'top',
    element('div', 'verdict', title, commandButtons(report.tests.filter(isFailed), true)),
    proportions(),
    messages('problem', problems),
    leftOut.length > 0 &&
      callout(
        'warning',
        `To stay under 40 MiB, this page leaves out ${leftOut.join(', ')}. The report folder has everything.`
      ),
    warnings.length > 0 &&
      lazyDetails('warnings', plural(warnings.length, 'warning'), () => messages('warning', warnings))
  )
}

function legend(): DomChild {
  return Object.entries(report.totals).map(
    ([status, amount]) =>
      amount > 0 &&
      element(
        'a',
        { class: `legend ${status}`, href: `#view=tests&status=${status}` },
        `${formatCount(amount)} ${status}`
      )
  )
}

function proportions(): HTMLElement {
  const parts = Object.entries(report.totals).map(([status, amount]) => {
    const part = element('span', status)
    part.style.flexGrow = String(amount)
    return amount > 0 && part
  })
  return element('div', { class: 'proportions', 'aria-hidden': 'true' }, parts)
}
