/** A mirror for `releases-url`, laid out as github.com/ghul-lang is: git repositories with tags, and tar archives. */
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { pathToFileURL } from 'node:url'
import { commit, git, initRepository, ISOLATED_GIT, scratch, writeFiles, type Files } from '../scratch.js'
import { GHUL_LLVM, HOSTS, runtimeCheckout, writeHosts } from '../targets.js'
import { listen, type Exchange, type Server } from './server.js'

export const TRIPLE = `${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-unknown-linux-musl`

export interface MirrorServer extends Server {
  /** The path of each request. */
  requests: string[]
  /** Answers every request with this status. */
  failWith?: number
}

export class ReleaseMirror {
  readonly folder = scratch()
  /** A `file:` address. `serve` gives an http one. */
  readonly url = pathToFileURL(this.folder).href

  /** Commits these files over the repository's earlier ones, and tags the commit. */
  publishLibrary(name: string, tag: string, files: Files): this {
    const repository = path.join(this.folder, name)
    if (!fs.existsSync(path.join(repository, '.git'))) {
      fs.mkdirSync(repository, { recursive: true })
      initRepository(repository)
    }
    commit(repository, files)
    git(repository, 'tag', '--force', '--annotate', '--message', tag, tag)
    return this
  }

  /** Publishes the stand-in for ghul-runtime. */
  publishRuntime(tag: string, more: Files = {}): this {
    return this.publishLibrary('ghul-runtime', tag, { ...runtimeCheckout('scripted', '.'), ...more })
  }

  /** Publishes the stand-in for ghul-llvm, for this machine. */
  publishLinker(tag: string): this {
    this.publishLibrary('ghul-llvm', tag, { '.gitignore': 'releases\n' })
    const content = scratch()
    fs.cpSync(path.dirname(GHUL_LLVM), path.join(content, `ghul-llvm-${TRIPLE}`, 'bin'), { recursive: true })
    writeTarball(this.linkerArchive(tag), content)
    return this
  }

  linkerArchive(tag: string): string {
    return path.join(this.folder, 'ghul-llvm/releases/download', tag, `ghul-llvm-${TRIPLE}.tar.gz`)
  }

  /** Serves the repositories through git's own http-backend. As on GitHub, an archive is behind a redirect. */
  async serve(): Promise<MirrorServer> {
    const server: MirrorServer = {
      requests: [],
      ...(await listen((exchange) => {
        const { url, response } = exchange
        const file = path.join(this.folder, decodeURIComponent(url.pathname))
        server.requests.push(url.pathname)
        if (server.failWith) response.writeHead(server.failWith, { 'www-authenticate': 'Basic realm="mirror"' }).end()
        else if (!url.pathname.includes('/releases/download/')) answerGit(this.folder, exchange)
        else if (!fs.existsSync(file)) response.writeHead(404).end()
        else if (url.search === '') response.writeHead(302, { location: `${url.href}?signed` }).end()
        else response.end(fs.readFileSync(file))
      }))
    }
    return server
  }
}

function answerGit(folder: string, { method, url, body, request, response }: Exchange): void {
  const env = {
    ...ISOLATED_GIT,
    PATH: process.env.PATH,
    GIT_PROJECT_ROOT: folder,
    GIT_HTTP_EXPORT_ALL: '1',
    REQUEST_METHOD: method,
    PATH_INFO: url.pathname,
    QUERY_STRING: url.search.slice(1),
    CONTENT_TYPE: request.headers['content-type'],
    HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    HTTP_GIT_PROTOCOL: request.headers['git-protocol']?.toString()
  }
  const answer = execFileSync('git', ['http-backend'], { env, input: body, stdio: 'pipe', maxBuffer: Infinity })
  const end = answer.indexOf('\r\n\r\n')
  const lines = answer.subarray(0, end).toString().split('\r\n')
  const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')))
  response.writeHead(parseInt(Status), headers).end(answer.subarray(end + 4))
}

/** Packs a folder's contents, and writes the `.sha256` beside the archive as sha256sum does. */
export function writeTarball(file: string, folder: string): string {
  const archive = execFileSync('tar', ['-czf', '-', ...fs.readdirSync(folder)], { cwd: folder, maxBuffer: Infinity })
  const name = path.basename(file)
  const hash = createHash('sha256').update(archive).digest('hex')
  writeFiles(path.dirname(file), { [name]: archive, [`${name}.sha256`]: `${hash}  ${name}\n` })
  return file
}

/** Each archive of the compiler's releases: the stand-in that it gets, and where that is in it. */
export const COMPILER_ARCHIVES = {
  [`ghul-compiler-llvm-${TRIPLE}.tar.gz`]: [HOSTS.native, 'ghul-compiler/ghul-compiler'],
  'ghul-compiler-linux-x64.tar.gz': [HOSTS.native, 'ghul-compiler/ghul-compiler'],
  'ghul-compiler-wasm.tar.gz': [HOSTS.module, 'ghul.mjs']
}

/** Writes the scripted compiler as the archive that `file` is named after. */
export function writeCompilerArchive(file: string): string {
  const [host, inside] = COMPILER_ARCHIVES[path.basename(file)]
  const [hosts, content] = [scratch(), scratch()]
  writeHosts(hosts)
  fs.cpSync(path.join(hosts, host), path.join(content, inside))
  return writeTarball(file, content)
}
