import { spawnSync } from 'node:child_process'

interface GitOptions {
  input?: string | Buffer
  env?: Record<string, string>
}

export interface Person {
  name: string
  email: string
  date: string
}

export interface Commit {
  sha: string
  tree: { sha: string }
  parents: { sha: string }[]
  author: Person
  committer: Person
  message: string
}

const OBJECT_ID = /^[0-9a-f]{40}$/
const commitFormat = ['%H', '%T', '%P', '%an', '%ae', '%at', '%cn', '%ce', '%ct', '%B'].join('%n')

/** Git runs synchronously, which makes each request atomic, as it is on GitHub. */
export class Repository {
  private readonly ancestry = new Map<string, boolean>()
  private readonly facts = new Map<string, string>()

  constructor(
    private readonly gitDirectory: string,
    readonly owner: string,
    readonly name: string
  ) {}

  get htmlUrl(): string {
    return `http://github.localhost/${this.owner}/${this.name}`
  }

  bytes(args: string[], options?: GitOptions): Buffer {
    const { status, stdout, stderr, error } = this.spawn(args, options)
    if (status !== 0) throw new Error(`git ${args.join(' ')}: ${error ?? stderr}`)
    return stdout
  }

  git(args: string[], options?: GitOptions): string {
    return this.bytes(args, options).toString().trimEnd()
  }

  /** The output, or undefined when git fails. */
  attempt(args: string[]): string | undefined {
    const { status, stdout } = this.spawn(args)
    return status === 0 ? stdout.toString().trimEnd() : undefined
  }

  /** As `attempt`, for a question about objects named by their ids. Once it has an answer, that never changes. */
  fact(args: string[]): string | undefined {
    const key = args.join(' ')
    const answer = this.facts.get(key) ?? this.attempt(args)
    if (answer !== undefined) this.facts.set(key, answer)
    return answer
  }

  /** Follows a sha, branch or tag to an object of the given type. Git's revision syntax is not part of the API. */
  resolve(name: string, type: 'commit' | 'tree'): string | undefined {
    if (/[~^:]|@\{/.test(name)) return undefined
    const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{${type}}`]
    return OBJECT_ID.test(name) ? this.fact(args) : this.attempt(args)
  }

  has(sha: string, type: string): boolean {
    return OBJECT_ID.test(sha) && this.fact(['cat-file', '-t', sha]) === type
  }

  ref(fullName: string): string | undefined {
    return this.attempt(['show-ref', '--verify', '--hash', fullName])
  }

  /** Every ref's commit, by its full name. */
  refs(): Map<string, string> {
    const lines = this.git(['for-each-ref', '--format=%(refname) %(objectname)']).split('\n').filter(Boolean)
    return new Map(lines.map((line) => line.split(' ') as [string, string]))
  }

  branch(name: string): string | undefined {
    return this.ref(`refs/heads/${name}`)
  }

  /** Both are commit ids, so the answer never changes. */
  isAncestor(ancestor: string, descendant: string): boolean {
    const key = `${ancestor} ${descendant}`
    const answer =
      this.ancestry.get(key) ?? this.attempt(['merge-base', '--is-ancestor', ancestor, descendant]) !== undefined
    this.ancestry.set(key, answer)
    return answer
  }

  writeBlob(content: string | Buffer): string {
    return this.git(['hash-object', '-w', '--stdin'], { input: content })
  }

  commit(sha: string): Commit {
    return parseCommit(this.git(['log', '-1', `--format=${commitFormat}`, sha]))
  }

  /** Oldest first. */
  commitsBetween(base: string, head: string): Commit[] {
    const log = this.git(['log', '-z', '--reverse', '--topo-order', `--format=${commitFormat}`, `${base}..${head}`])
    return log.split('\0').filter(Boolean).map(parseCommit)
  }

  private spawn(args: string[], { input, env }: GitOptions = {}) {
    return spawnSync('git', ['--git-dir', this.gitDirectory, ...args], {
      input,
      env: { ...process.env, ...env },
      maxBuffer: Infinity
    })
  }
}

function parseCommit(record: string): Commit {
  const lines = record.split('\n')
  const [sha = '', tree = '', parents = ''] = lines
  return {
    sha,
    tree: { sha: tree },
    parents: parents
      .split(' ')
      .filter(Boolean)
      .map((parent) => ({ sha: parent })),
    author: parsePerson(lines.slice(3, 6)),
    committer: parsePerson(lines.slice(6, 9)),
    message: lines.slice(9).join('\n').trimEnd()
  }
}

function parsePerson([name = '', email = '', seconds]: string[]): Person {
  return { name, email, date: new Date(Number(seconds) * 1000).toISOString().replace('.000', '') }
}
