import { variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import { tryGit } from '../common/git.js'
import { runProcess, succeeded } from '../common/process.js'

/** A workflow run, as its address names it. */
export interface RunAddress {
  /** The run's page, without an attempt, a job or an artifact. */
  page: string
  /** The API's address for the repository's `actions` routes. */
  api: string
  token: string
  run: string
  attempt?: number
  job?: string
  artifact?: number
}

const RUN_PATH =
  /^\/(?<repository>[\w.-]+\/[\w.-]+)\/actions\/runs\/(?<run>\d+)(?:\/attempts\/(?<attempt>\d+))?(?:\/jobs?\/(?<job>\d+)|\/artifacts\/(?<artifact>\d+)|\/workflow|\/usage)?\/?$/
const GH_SECONDS = 20

export function isAddress(from: string): boolean {
  return /^https?:\/\//i.test(from)
}

/** Reads the address, and finds a token if its host may be given one. `root` is the checkout. */
export async function readRunAddress(address: string, root: string): Promise<RunAddress> {
  const url = URL.canParse(address) ? new URL(address) : undefined
  const { repository, run, attempt, job, artifact } = RUN_PATH.exec(url?.pathname ?? '')?.groups ?? {}
  if (!url || repository === undefined || run === undefined) {
    throw new SetupError(
      '--from is not the address of a workflow run. Give one like https://github.com/owner/name/actions/runs/123.'
    )
  }
  if (!(await trustedOrigins(root)).includes(url.origin)) {
    throw new SetupError(
      `No token is sent to ${url.origin}, which is neither https://github.com nor a remote of this checkout. If it is your GitHub server, name it in GH_HOST.`
    )
  }
  return {
    page: `${url.origin}/${repository}/actions/runs/${run}`,
    api: `${apiOf(url)}/repos/${repository}/actions`,
    token: await tokenFor(url.host, root),
    run,
    attempt: attempt === undefined ? undefined : Number(attempt),
    job,
    artifact: artifact === undefined ? undefined : Number(artifact)
  }
}

async function trustedOrigins(root: string): Promise<string[]> {
  const listing = (await tryGit(root, 'remote', '--verbose'))?.toString() ?? ''
  const remotes = (listing.match(/(?<=\t)\S+/g) ?? []).flatMap((remote) => {
    if (isAddress(remote)) return remote
    // The port of an SSH remote is not that of the server's pages.
    const [, host] = /^(?:ssh:\/\/(?:[^@/]+@)?|[^@/]+@)([^:/]+)/.exec(remote) ?? []
    return host === undefined ? [] : `https://${host}`
  })
  const given = [variable('GH_HOST'), variable('GITHUB_SERVER_URL')].flatMap((each) => each ?? [])
  const servers = ['github.com', ...given].map((server) => (isAddress(server) ? server : `https://${server}`))
  return [...servers, ...remotes].flatMap((each) => originOf(each) ?? [])
}

function originOf(address = ''): string | undefined {
  return URL.canParse(address) ? new URL(address).origin : undefined
}

function apiOf({ origin, host }: URL): string {
  const given = originOf(variable('GITHUB_SERVER_URL')) === origin ? variable('GITHUB_API_URL') : undefined
  const hasOwnHost = host === 'github.com' || host.endsWith('.ghe.com')
  return given?.replace(/\/+$/, '') ?? (hasOwnHost ? `https://api.${host}` : `${origin}/api/v3`)
}

async function tokenFor(host: string, cwd: string): Promise<string> {
  const given = variable('GH_TOKEN') ?? variable('GITHUB_TOKEN')
  if (given !== undefined) return given.trim()
  const result = await runProcess(['gh', 'auth', 'token', '--hostname', host], { cwd, timeoutSeconds: GH_SECONDS })
  const token = succeeded(result) ? result.stdout.toString().trim() : ''
  if (token !== '') return token
  throw new SetupError(
    "GitHub gives a run's report only to someone who is signed in. Set GH_TOKEN, or run `gh auth login`, or download the report and give its zip to --from."
  )
}
