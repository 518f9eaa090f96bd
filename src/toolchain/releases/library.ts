// Fetches a library that has no checkout, unless the repository under test should have supplied it.
import fs from 'node:fs'
import path from 'node:path'
import { variable } from '../../common/environment.js'
import { SetupError } from '../../common/errors.js'
import { isFile, isLink } from '../../common/files.js'
import { tryGit } from '../../common/git.js'
import { ancestors, findCheckout, findFileUpward, isWithin, relativePosix, toPosix } from '../../common/paths.js'
import { readText } from '../../common/read-file.js'
import { listOf, splitLines } from '../../common/text.js'
import type { Library } from '../../suite/configuration.js'
import { versionPinnedIn } from '../../suite/project-file.js'
import { once, type SetUp } from '../set-up-context.js'
import { RELEASED_LIBRARIES } from './pins.js'
import { ensureRelease, type FetchedRelease, type ReleaseChoice } from './release.js'
import { checkOutTag } from './remote.js'

const PACKAGE_VERSIONS = 'Directory.Packages.props'

/** A release in place of a library whose roots are all missing, and the root within it. */
export async function fetchLibrary(setUp: SetUp, library: Library): Promise<FetchedRelease & { root: string }> {
  const { name } = library
  const roots = library.root.join(' or ')
  const objection = await whyNoRelease(setUp, library)
  if (objection !== undefined) {
    throw new SetupError(
      `The library ${name}, named by ${setUp.configuration.source}, is not at ${roots}. ${objection} Correct its root, or check it out there before the tests.`
    )
  }
  const release = await releaseOf(setUp, library, roots)
  const whole = path.join(release.folder, name)
  // A root such as libraries/ghul-runtime/part is a folder of the library's repository.
  const parts = library.root.map((root) => toPosix(root).split('/')).filter((words) => words.includes(name))
  const inner = parts.map((words) => path.join(whole, ...words.slice(words.indexOf(name) + 1)))
  const root = inner.find((each) => isWithin(whole, each) && isFile(path.join(each, 'VERSION'))) ?? whole
  return { ...release, root }
}

/** Each target gets the same release, even if another is published meanwhile. */
const releases = once(() => new Map<string, Promise<FetchedRelease>>())

function releaseOf(setUp: SetUp, library: Library, roots: string): Promise<FetchedRelease> {
  const { name } = library
  const release =
    releases(setUp).get(name) ??
    ensureRelease(setUp, {
      name,
      preferred: releaseOfPackage(setUp, library),
      alternative: `check the library out at ${roots}`,
      download: async (folder, { repository, tag, commit }) =>
        checkOutTag(setUp, repository, { tag, commit: await commit() }, path.join(folder, name))
    })
  releases(setUp).set(name, release)
  return release
}

/** Projects get the sources of the package that their dotnet builds get, so that one expectation serves every target. */
function releaseOfPackage({ configuration }: SetUp, library: Library): ReleaseChoice | undefined {
  const file = configuration.build === 'compiler' ? undefined : findFileUpward(configuration.folder, PACKAGE_VERSIONS)
  const id = library.package ?? library.name.replace('-', '.')
  const version = file && versionPinnedIn(file, id)
  return version && /^\d+\.\d+\.\d+$/.test(version) ? [`v${version}`, `as ${PACKAGE_VERSIONS} pins ${id}`] : undefined
}

async function whyNoRelease(setUp: SetUp, library: Library): Promise<string | undefined> {
  if (!RELEASED_LIBRARIES.includes(library.name)) return `Only ${listOf(RELEASED_LIBRARIES)} are fetched.`
  const { folder } = setUp.configuration
  const sign = await signOfOwnRepository(setUp, library)
  if (sign !== undefined) return `No release takes its place, because this is the library's own repository: ${sign}.`
  for (const root of library.root) {
    // A link that leads nowhere, a removed submodule or a sparse checkout: the user meant other sources than a release's.
    const isTracked = Boolean((await tryGit(folder, 'ls-files', '--', root))?.length)
    if (isTracked || isLink(path.resolve(folder, root)))
      return `No release takes its place, because ${root} is ${isTracked ? 'part of this repository' : 'a broken link'}.`
  }
  return undefined
}

/** Names find the repository and most forks. Its files find a fork that was renamed, or a copy with no remote. */
async function signOfOwnRepository({ configuration, settings }: SetUp, library: Library): Promise<string | undefined> {
  const { folder } = configuration
  const isNamed = (address: string): boolean =>
    /([^/\\:]*?)(\.git)?[/\\]*$/.exec(address)?.[1]?.toLowerCase() === library.name
  const workflow = variable('GITHUB_REPOSITORY')
  if (workflow !== undefined && isNamed(workflow)) return `the workflow is ${workflow}'s`

  const remotes = String((await tryGit(folder, 'config', '--get-regexp', '^remote\\..*\\.url$')) ?? '')
  if (splitLines(remotes).some(isNamed)) return `it has a remote named ${library.name}`

  const top = findCheckout(folder) ?? (isWithin(settings.root, folder) ? settings.root : folder)
  if (isNamed(top)) return `its folder is named ${library.name}`
  const own = ancestors(folder).find((each) => isWithin(top, each) && holdsLibrary(each, library))
  return own && `${relativePosix(folder, own)} holds the library's project or sources`
}

function holdsLibrary(folder: string, { name, sources }: Library): boolean {
  const manifest = path.join(folder, 'ghul-project.json')
  const isItsManifest = isFile(manifest) && new RegExp(`"name"\\s*:\\s*"${name}"`).test(readText(manifest))
  if (isItsManifest || isFile(path.join(folder, `${name}.ghulproj`))) return true
  const places = sources.map((pattern) => pattern.replace(/^@|\/?\*\*\/.*/g, ''))
  // Any project may have a VERSION and a src folder, so those alone show nothing.
  const isTelling = places.some((place) => place !== 'src' && place !== '')
  return isTelling && ['VERSION', ...places].every((place) => fs.existsSync(path.join(folder, place)))
}
