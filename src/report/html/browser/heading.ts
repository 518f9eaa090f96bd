import { formatCount, plural } from '../../../common/text.js'
import { commandButtons } from './copy.js'
import { type Child, element, folded, outward, prose } from './dom.js'
import { callout, statusIcon } from './labels.js'
import { paged } from './paged.js'
import { hasFailed, report } from './report.js'

/** The verdict, and whatever qualifies it. */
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
      facts.map(({ text, url }) => outward(url, text))
    )
  )
  const messages = (kind: 'problem' | 'warning', texts: string[]): Child =>
    paged(element('div', ''), texts, (text) => callout(kind, prose(text)), { first: 5, step: 50, noun: kind })
  return element(
    'header',
    'top',
    element('div', 'verdict', title, commandButtons(report.tests.filter(hasFailed), true)),
    proportions(),
    messages('problem', problems),
    leftOut.length > 0 &&
      callout(
        'warning',
        `To stay under 40 MiB, this page leaves out ${leftOut.join(', ')}. The report folder has everything.`
      ),
    warnings.length > 0 && folded('warnings', plural(warnings.length, 'warning'), () => messages('warning', warnings))
  )
}

function legend(): Child {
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
