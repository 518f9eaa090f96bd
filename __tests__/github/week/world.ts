// A repository on the loopback GitHub, the people who work in it, and the workflow runs that they set off.
import * as fs from 'node:fs'
import * as path from 'node:path'
import fc from 'fast-check'
import { expect } from 'vitest'
import { SUITE } from '../../capture/support.js'
import type { WorkflowEvent } from '../../support/events.js'
import type { Pull } from '../../support/loopback/github.js'
import { cloneOf, commit, git, scratch, type Files } from '../../support/scratch.js'
import { CHANGED, scriptedRepository } from '../../support/scripted.js'
import { outputs, type Host } from '../capture-support.js'

export const TESTS = ['a', 'b', 'c']
export const LABEL = 'accept'

/** A test prints what its file under compiler/ holds. */
export const weekRepository = () =>
  scriptedRepository(
    Object.fromEntries(TESTS.map((test) => [test, CHANGED])),
    Object.fromEntries(TESTS.map((test) => [`compiler/${test}`, 'old']))
  )

interface Run {
  branch: string
  sha: string
  event: WorkflowEvent
}

export const isCapture = (branch: string) => branch.startsWith('ghul-capture/')
const lines = (text: string) => text.split('\n').filter(Boolean)

export class World {
  /** What has happened, for whoever has to read a failure. */
  readonly diary: string[] = []
  /** Each of a person's commits adds one file under work/, which is also its subject. */
  readonly kept = new Set<string>()
  readonly dropped = new Set<string>()
  /** The clone that people work in. */
  readonly desk: string
  readonly queue: Run[] = []
  private held?: Run & { resume: () => Promise<unknown> }
  private readonly numbers: number[]

  constructor(
    readonly host: Host,
    seed: number
  ) {
    this.desk = cloneOf(host.origin)
    this.numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 10_000 })
    host.github.collaborators = { writer: 'write' }
  }

  below(limit: number): number {
    return (this.numbers.pop() ?? 0) % limit
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[this.below(items.length)]
  }

  shuffled<T>(items: T[]): T[] {
    const rest = [...items]
    return items.flatMap(() => rest.splice(this.below(rest.length), 1))
  }

  ask(...args: string[]): string[] {
    return lines(git(this.host.origin, ...args))
  }

  tips(): Map<string, string> {
    const listed = this.ask('for-each-ref', '--format=%(refname:short) %(objectname)', 'refs/heads')
    return new Map(listed.map((line) => line.split(' ') as [string, string]))
  }

  workOn(revision: string): string[] {
    return this.ask('ls-tree', '--name-only', revision, 'work/')
  }

  openPulls(kind: 'work' | 'capture'): Pull[] {
    this.host.buttons.refresh()
    return this.host.github.pulls.filter(({ state, head }) => state === 'open' && isCapture(head) === (kind !== 'work'))
  }

  /** A person starts from `from`, and pushes what they have made to `branch`. */
  edit(branch: string, from: string, work: () => unknown): void {
    git(this.desk, 'fetch', '--quiet', '--prune')
    git(this.desk, 'checkout', '--quiet', '--detach', `origin/${from}`)
    work()
    git(this.desk, 'push', '--quiet', '--force', 'origin', `HEAD:refs/heads/${branch}`)
  }

  commitWork(files: Files = {}): void {
    const name = `work/${this.kept.size + this.dropped.size}`
    this.kept.add(name)
    commit(this.desk, { ...files, [name]: name }, name)
  }

  /** Queues a run for each branch that a person's step moves or opens. */
  step(work: () => boolean): boolean {
    const before = this.tips()
    if (!work()) return false
    for (const [branch, sha] of this.tips())
      if (sha !== before.get(branch)) this.request(branch, sha, { before: before.get(branch) })
    return true
  }

  request(branch: string, sha: string, fields: object): void {
    const pull = this.openPulls('work').find(({ head }) => head === branch)
    if (pull) {
      const event = { name: 'pull_request', number: pull.number, branch, base: pull.base, headSha: sha } as const
      this.queue.push({ branch, sha, event: { ...event, ...fields } })
    } else if (branch === 'main') this.queue.push({ branch, sha, event: { name: 'push', ...fields } })
  }

  isQuiet(branch: string): boolean {
    return ![...this.queue, this.held].some((run) => run?.branch === branch)
  }

  /** Takes the queued runs in any order. With `holdAt`, the first to make that many requests is left waiting there. */
  async runQueued(holdAt?: number): Promise<void> {
    while (this.queue.length > 0) {
      const [run] = this.queue.splice(this.below(this.queue.length), 1)
      // As `concurrency` would, for most runs that a later push has overtaken before they start.
      if (this.tips().get(run.branch) !== run.sha && this.below(4) > 0) continue
      await this.watch(() => this.start(run, this.held ? undefined : holdAt))
    }
  }

  get isRunHeld(): boolean {
    return this.held !== undefined
  }

  async resume(): Promise<void> {
    const { held } = this
    this.held = undefined
    if (held) await this.watch(held.resume)
  }

  private start(run: Run, holdAt: number | undefined): Promise<unknown> {
    const { github, origin, offer } = this.host
    const checkout = scratch()
    git(checkout, 'init', '--quiet', '--template=')
    git(checkout, 'fetch', '--quiet', '--depth=1', origin, run.sha)
    git(checkout, 'checkout', '--quiet', run.sha)
    const read = (file: string) => fs.readFileSync(path.join(checkout, file), 'utf8').trim()
    const printed = TESTS.map((test) => {
      const output = read(`compiler/${test}`)
      return [test, output === read(`${SUITE}/${test}/run.expected`) ? null : output]
    })
    const name = `the run of ${run.branch} at ${run.sha.slice(0, 7)}`
    const options = { event: run.event, inputs: { 'capture-label': LABEL } }
    const finished = offer(outputs(Object.fromEntries(printed)), options, checkout).then(({ log, report }) => {
      this.diary.push(`  ${name} ends. ${log.match(/(?<=::notice::).{1,120}/) ?? ''}`)
      expect(report.problems).toEqual([])
    })
    return new Promise((done, fail) => {
      const stop = github.requests.length + (holdAt ?? Infinity)
      finished.then(done, fail)
      github.intercept = ({ index, method, path }) => {
        if (index !== stop) return undefined
        this.diary.push(`  ${name} waits at ${method} ${path}`)
        return new Promise<void>((release) => {
          done((this.held = { ...run, resume: () => (release(), finished) }))
        })
      }
    })
  }

  /** While only the action is at work, no work may go, and people's branches may only gain expectations. */
  private async watch(action: () => Promise<unknown>): Promise<void> {
    const before = this.tips()
    await action()
    const after = this.tips()
    const moved = [...before].filter(([branch, sha]) => sha !== after.get(branch))
    for (const [branch, sha] of moved.filter(([branch]) => !isCapture(branch))) {
      expect(this.ask('rev-parse', `${branch}^@`), `the parents of ${branch}`).toEqual([sha])
      expect(this.ask('diff', '--name-only', sha, branch).filter((file) => !file.endsWith('.expected'))).toEqual([])
    }
    if (moved.length === 0) return
    const present = new Set([...after.values()].flatMap((sha) => this.workOn(sha)))
    expect(
      [...this.kept].filter((work) => !present.has(work)),
      'lost work'
    ).toEqual([])
  }
}
