// Which checkout the tests are in, and whose it is.
import path from 'node:path'
import { unique } from '../common/collections.js'
import { headCommit, tryGit } from '../common/git.js'
import { findCheckout, isWithin, relativePosix, searchedFolders } from '../common/paths.js'
import { isForPullRequest, type RunEvent } from '../github/event.js'
import type { Report } from '../model/report.js'
import { listFilesIn } from '../suite/test-lists.js'

export interface Checkout {
  root: string
  /** Set when the checkout is not of the workflow's repository: the address of its own, or else its folder. */
  repository?: string
}

/** The checkout that holds the tests. It may be the workspace, or a folder in it. */
export async function checkoutOfTests(
  patterns: string[],
  workingDirectory: string,
  workspace: string,
  event: RunEvent
): Promise<Checkout> {
  const root = await findRoot(patterns, workingDirectory, workspace)
  if (findCheckout(root) !== root) return { root }
  if ([event.commit, event.head].includes((await headCommit(root)) ?? '')) return { root }
  const address = await remoteAddress(root)
  if (address !== undefined) return isOurs(address, event) ? { root } : { root, repository: address }
  const isInOurs = root !== workspace && isWithin(workspace, root) && findCheckout(workspace) === workspace
  return isInOurs ? { root, repository: relativePosix(workspace, root) } : { root }
}

async function findRoot(patterns: string[], workingDirectory: string, workspace: string): Promise<string> {
  if (!isWithin(workspace, workingDirectory)) return findCheckout(workingDirectory) ?? workingDirectory
  const checkoutOf = async (folder: string): Promise<string | undefined> => {
    const checkout = findCheckout(folder)
    if (checkout === undefined || !isWithin(workspace, checkout)) return undefined
    const outer = checkout === workspace ? undefined : await checkoutOf(path.dirname(checkout))
    // A submodule is part of the repository around it.
    const entry = outer && (await tryGit(outer, 'ls-files', '--stage', '--', relativePosix(outer, checkout)))
    return entry?.length ? outer : checkout
  }
  // A list counts as the folder that holds it. It is not read yet, since its errors need a report.
  const starts = patterns.map((each) => (each.startsWith('@') && listFilesIn([each], workingDirectory)[0]) || each)
  const searched = searchedFolders(starts, workingDirectory)
  const holdingTests = unique(await Promise.all(unique(searched).map(checkoutOf)))
  return (holdingTests.length === 1 ? holdingTests[0] : undefined) ?? (await checkoutOf(workingDirectory)) ?? workspace
}

/** The web address of the checkout's remote, without the credentials that the remote may hold. */
async function remoteAddress(root: string): Promise<string | undefined> {
  const listing = String((await tryGit(root, 'config', '--get-regexp', '^remote\\..*\\.url$')) ?? '')
  const remote = (/^remote\.origin\.url (.*)/m.exec(listing) ?? / (.*)/.exec(listing))?.[1] ?? ''
  const url = URL.parse(remote.replace(/^([\w.-]+@[\w.-]+):\/?/, 'ssh://$1/'))
  if (!url || !['http:', 'https:', 'ssh:', 'git:'].includes(url.protocol)) return undefined
  const server = url.protocol.startsWith('http') ? url.origin : `https://${url.hostname}`
  return server + url.pathname.replace(/(\.git)?\/*$/, '')
}

/** A pull request's code may be checked out from its fork, which has another owner. */
function isOurs(address: string, event: RunEvent): boolean {
  const ending = isForPullRequest(event) ? `/${event.repo}` : `/${event.owner}/${event.repo}`
  return address.toLowerCase().endsWith(ending.toLowerCase())
}

/** Where links to a report's files lead. A report may come from a fork, which must not send readers to another site. */
export function repositoryUrlOf({ repository }: Report, event: RunEvent): string | undefined {
  if (repository === undefined) return event.repositoryUrl
  const url = /^https?:\/\/[\w.:-]+(\/[\w.-]+)+$/.test(repository) ? URL.parse(repository) : null
  const isTrusted = !event.upstream?.source || url?.origin === URL.parse(event.repositoryUrl)?.origin
  return isTrusted ? url?.href : undefined
}
