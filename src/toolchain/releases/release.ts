// Chooses a release of ghul-llvm or of a library, and keeps it in the tool cache and the Actions cache.
import fs from 'node:fs'
import path from 'node:path'
import semver from 'semver'
import { memoise } from '../../common/collections.js'
import { SetupError } from '../../common/errors.js'
import { createFolderAtomically, listFolder } from '../../common/files.js'
import { shortHash } from '../../common/hash.js'
import { withFolderLocked } from '../../common/lock.js'
import { realPath } from '../../common/paths.js'
import { keepIfComplete, writeChecksum } from '../checksum.js'
import { type SetUpContext, toolCache } from '../set-up-context.js'
import { readPins } from './pins.js'
import { listTags, shownUrl, UnreachableError } from './remote.js'

export type ReleaseChoice = [tag: string, reason: string]

/** How the releases of one repository are fetched. */
export interface ReleaseSource {
  name: string
  /** Set if each platform has its own files. */
  platform?: string
  /** The release to take where `versions` pins none, and why. */
  preferred?: ReleaseChoice
  /** Completes "or …" in an error, with how the user can do without a download. */
  alternative: string
  /** Fills an empty folder. `commit` gives the tag's commit, and needs git. */
  download(folder: string, from: { repository: string; tag: string; commit: () => Promise<string> }): Promise<void>
}

export interface FetchedRelease {
  folder: string
  tag: string
  /** For the report's table of tools. */
  reason: string
  identity: string
}

interface Lookup {
  context: SetUpContext
  source: ReleaseSource
  repository: string
  /** The folder that holds one folder for each cached tag. */
  store: string
  tags: () => Promise<Map<string, string>>
}

const RELEASE_TAG = /^v\d+\.\d+\.\d+$/

function highestFirst(tags: Iterable<string>): string[] {
  return [...tags].filter((tag) => RELEASE_TAG.test(tag) && semver.valid(tag)).sort(semver.rcompare)
}

/** The pinned release, else the highest. A pinned one that is cached needs no network. */
export async function ensureRelease(context: SetUpContext, source: ReleaseSource): Promise<FetchedRelease> {
  const { settings, signal, log } = context
  const { name, platform = '' } = source
  const repository = `${settings.releasesUrl.replace(/\/+$/, '')}/${name}`
  // A fork's tags have the same names and other contents, so each address has its own store.
  const store = toolCache('ghul-test', `${name}-${shortHash(shownUrl(repository), platform)}`)
  const lookup = { context, source, repository, store, tags: memoise(() => listTags(context, repository)) }
  const pinned = readPins(settings).get(name)
  const pin: ReleaseChoice | undefined = pinned === undefined ? source.preferred : [pinned, 'pinned']
  const onWait = (): void => log.info(`Waiting for another run that is fetching ${name}`)
  fs.mkdirSync(store, { recursive: true })
  const [tag, reason] = await withFolderLocked(realPath(store), { signal, onWait }, () =>
    choose(lookup, pin).catch((error: unknown) => {
      if (error instanceof UnreachableError) return fallBack(lookup, pin?.[0], error)
      throw error
    })
  )
  return { folder: path.join(store, tag), tag, reason, identity: `${name}@${tag}` }
}

async function choose(lookup: Lookup, pin: ReleaseChoice | undefined): Promise<ReleaseChoice> {
  const { source, repository } = lookup
  const [tag, reason] = pin ?? [highestFirst((await lookup.tags()).keys())[0], 'the highest release']
  if (tag === undefined) {
    throw new SetupError(
      `${shownUrl(repository)} has no tag of the form vX.Y.Z. Pin another tag as ${source.name}@<tag>, correct releases-url, or ${source.alternative}.`
    )
  }
  return [tag, `${reason}; ${await obtain(lookup, tag)}`]
}

/** Puts a release into the store, and says where it came from. */
async function obtain(lookup: Lookup, tag: string): Promise<string> {
  const { context, source, repository, store } = lookup
  const folder = path.join(store, tag)
  const key = `${path.basename(store)}-${tag}`
  if (keepIfComplete(folder)) return 'found in the tool cache'
  await context.cache.restore(key, folder)
  if (keepIfComplete(folder)) return 'restored from the cache'

  context.log.info(`Downloading ${source.name} ${tag}`)
  await createFolderAtomically(folder, async (staging) => {
    await source.download(staging, { repository, tag, commit: () => commitOf(lookup, tag) })
    writeChecksum(staging)
  })
  await context.cache.save(key, folder)
  return `downloaded from ${shownUrl(repository)}`
}

async function commitOf({ source, repository, tags }: Lookup, tag: string): Promise<string> {
  const listed = await tags()
  const commit = listed.get(tag)
  if (commit !== undefined) return commit
  const [highest = '<tag>'] = highestFirst(listed.keys())
  throw new SetupError(
    `${shownUrl(repository)} has no tag ${tag}. Pin one that it has, such as ${source.name}@${highest}, or remove the pin.`
  )
}

/** No other release takes the place of a pinned one. */
function fallBack({ context, source, store }: Lookup, pin: string | undefined, cause: UnreachableError): ReleaseChoice {
  const cached = pin === undefined ? highestFirst(listFolder(store)) : []
  const tag = cached.find((each) => keepIfComplete(path.join(store, each)))
  if (tag === undefined) {
    throw new SetupError(
      `${source.name} ${pin === undefined ? '' : `${pin} `}is not cached and could not be fetched. ${cause.message}\nCheck the network and releases-url, or ${source.alternative}.`
    )
  }
  context.log.warn(`The cached ${source.name} ${tag} is used, and may not be the highest release. ${cause.message}`)
  return [tag, 'the highest release in the tool cache, since none could be fetched']
}
