import { formatCount, plural } from '../../../common/text.js'
import { runButton } from './commands.js'
import { element, externalLink } from './dom.js'
import { blocksView } from './from-blocks.js'
import { isFailed, report, statusWords, totals } from './report.js'
import { callout, statusIcon } from './widgets.js'

/** The verdict, the totals, and the prominent sections of the outline. */
export function heading(): HTMLElement {
  const { verdict, overview, facts, sections, leftOut, missing } = report
  const links = facts.map(({ text, url }) => externalLink(url, text))
  const title = [
    element('h1', 'row', statusIcon(verdict.status), element('span', '', verdict.words)),
    overview && element('p', 'overview', overview),
    element(
      'p',
      'facts wrap quiet',
      totals.map(legend),
      missing && element('span', 'legend missing', missing.label),
      links
    )
  ]
  const failed = report.tests.filter(isFailed)
  const omissions = `To stay under 40 MiB, this page leaves out ${leftOut.join(', ')}. The report folder has everything.`
  const prominent = sections.filter(({ isProminent }) => isProminent).map(({ blocks }) => blocksView(blocks))
  const parts = [totals.map(proportion), missing && proportion(['missing', missing.share])]
  return element(
    'header',
    'top',
    element(
      'div',
      'verdict wrap',
      element('div', '', title),
      runButton(failed, `Copy command to run ${plural(failed.length, 'test')}`)
    ),
    element('div', { class: 'proportions row', 'aria-hidden': 'true' }, parts),
    element('div', 'notices stack', prominent, leftOut.length > 0 && callout('warning', omissions))
  )
}

function legend([status, amount]: [string, number]): HTMLElement {
  const href = `#view=tests&status=${status}`
  return element('a', { class: `legend ${status}`, href }, `${formatCount(amount)} ${statusWords(status)}`)
}

function proportion([status, amount]: [string, number]): HTMLElement {
  const part = element('span', status)
  part.style.flexGrow = String(amount)
  return part
}
