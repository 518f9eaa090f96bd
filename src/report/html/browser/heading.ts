import { formatCount, plural } from '../../../common/text.js'
import { element, externalLink, lazyDetails, paged, withInlineCode } from './dom.js'
import { isFailed, report, totals } from './report.js'
import { callout, commandButtons, statusIcon } from './widgets.js'

/** The verdict, the totals, and the run's problems and warnings. */
export function heading(): HTMLElement {
  const { verdict, overview, facts, problems, warnings, leftOut } = report
  const links = facts.map(({ text, url }) => externalLink(url, text))
  const title = [
    element('h1', 'row', statusIcon(verdict.status), element('span', '', verdict.words)),
    overview && element('p', 'overview', overview),
    element('p', 'facts wrap quiet', totals.map(legend), links)
  ]
  const omissions = `To stay under 40 MiB, this page leaves out ${leftOut.join(', ')}. The report folder has everything.`
  return element(
    'header',
    'top',
    element('div', 'verdict wrap', element('div', '', title), commandButtons(report.tests.filter(isFailed), true)),
    element('div', { class: 'proportions row', 'aria-hidden': 'true' }, totals.map(proportion)),
    messages('problem', problems),
    leftOut.length > 0 && callout('warning', omissions),
    warnings.length > 0 &&
      lazyDetails('warnings', plural(warnings.length, 'warning'), () => messages('warning', warnings))
  )
}

function messages(kind: 'problem' | 'warning', texts: string[]): HTMLElement {
  const render = (text: string): HTMLElement => callout(kind, withInlineCode(text))
  return paged(element('div', ''), texts, render, { first: 5, step: 50, noun: kind })
}

function legend([status, amount]: [string, number]): HTMLElement {
  const href = `#view=tests&status=${status}`
  return element('a', { class: `legend ${status}`, href }, `${formatCount(amount)} ${status}`)
}

function proportion([status, amount]: [string, number]): HTMLElement {
  const part = element('span', status)
  part.style.flexGrow = String(amount)
  return part
}
