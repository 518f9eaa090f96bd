// What people do in a week. Each move says whether there was anything to do it to.
import { expect } from 'vitest'
import type { Pull } from '../../support/loopback/github.js'
import { MERGE_METHODS, type MergeMethod } from '../../support/loopback/github/buttons.js'
import { git } from '../../support/scratch.js'
import { isCapture, LABEL, TESTS, type World } from './world.js'

type Move = (world: World) => boolean

/** A move on one of the open pull requests that suit it. */
function onPull(
  kind: 'work' | 'capture',
  suits: (world: World, pull: Pull) => boolean,
  act: (world: World, pull: Pull) => unknown
): Move {
  return (world) => {
    const pull = world.pick(world.openPulls(kind).filter((each) => suits(world, each)))
    if (pull) world.diary.push(`  on #${pull.number}, ${pull.head} into ${pull.base}`)
    return pull !== undefined && act(world, pull) !== false
  }
}

const any = () => true
const captureOf = (world: World, { head }: Pull) => world.openPulls('capture').find(({ base }) => base === head)
const hasCapture = (world: World, pull: Pull) => captureOf(world, pull) !== undefined
const canDrop = (world: World, pull: Pull) => hasCapture(world, pull) && droppable(world, pull).length > 0

function changeCompiler(world: World, branch: string, from = branch): true {
  const files = { [`compiler/${world.pick(TESTS)}`]: `output ${world.below(1000)}` }
  world.edit(branch, from, () => world.commitWork(files))
  return true
}

function openBranch(world: World, base: string): true {
  const branch = `topic-${world.host.github.pulls.length}`
  changeCompiler(world, branch, base)
  world.host.buttons.open(branch, base)
  return true
}

/** The commits that merging a pull request would bring, oldest first, merges apart. */
function commitsOf(world: World, { head, base }: Pull) {
  return world
    .ask('log', '--reverse', '--no-merges', '--format=%H %s', `${base}..${head}`)
    .map((line) => ({ sha: line.slice(0, 40), subject: line.slice(41) }))
}

function replay(world: World, branch: string, onto: string, commits: { sha: string }[]): void {
  const pick = (sha: string) => git(world.desk, 'cherry-pick', '-Xtheirs', '--keep-redundant-commits', sha)
  world.edit(branch, onto, () => {
    for (const { sha } of commits) pick(sha)
    world.commitWork()
  })
}

function rebase(world: World, pull: Pull, onto: string, without?: string): void {
  const skipped = [...world.workOn(pull.base), without]
  const own = commitsOf(world, pull).filter(({ subject }) => !skipped.includes(subject))
  replay(world, pull.head, onto, own)
  pull.base = onto
}

/** Work that no other person's branch has, so that nobody can bring it back but the action. */
function droppable(world: World, { head }: Pull): string[] {
  const others = [...world.tips().keys()].filter((branch) => branch !== head && !isCapture(branch))
  const shared = new Set(others.flatMap((branch) => world.workOn(branch)))
  return world.workOn(head).filter((work) => !shared.has(work))
}

function drop(world: World, pull: Pull): void {
  const work = world.pick(droppable(world, pull)) ?? ''
  world.kept.delete(work)
  world.dropped.add(work)
  rebase(world, pull, pull.base, work)
}

export function land(world: World, pull: Pull, method: MergeMethod): void {
  const { buttons } = world.host
  if (!buttons.merge(pull, method)) {
    rebase(world, pull, pull.base)
    expect(buttons.merge(pull, method)).toBe(true)
  }
  const hasStack = world.openPulls('work').some(({ base }) => base === pull.head)
  if (hasStack || world.below(2) === 0) buttons.deleteBranch(pull)
}

/** Commits that a person has pushed to a capture branch, by its pull request. */
const amendments = new WeakMap<Pull, { sha: string }[]>()

function amend(world: World, pull: Pull): void {
  world.edit(pull.head, pull.head, () => world.commitWork())
  amendments.set(pull, [...(amendments.get(pull) ?? []), { sha: git(world.desk, 'rev-parse', 'HEAD') }])
}

export const isAmended = (pull: Pull) => amendments.has(pull)

const isAlive = (world: World, branch: string) =>
  branch === 'main' || world.openPulls('work').some(({ head }) => head === branch)

/** A person moves their commits from a capture branch, which the action leaves alone, to where they belong. */
export function salvage(world: World, pull: Pull): void {
  const branch = isAlive(world, pull.base) ? pull.base : 'main'
  replay(world, branch, branch, amendments.get(pull) ?? [])
  amendments.delete(pull)
  world.host.buttons.deleteBranch(pull)
}

/** Ours, made for its base, whose runs have ended. Its description tells people to wait for that. */
export const isReady = (world: World, pull: Pull) =>
  !isAmended(pull) && pull.title.endsWith(` on ${pull.base}`) && isAlive(world, pull.base) && world.isQuiet(pull.base)

export function expectOnlyOurCommit(world: World, pull: Pull): void {
  const subjects = commitsOf(world, pull).map(({ subject }) => subject)
  expect(subjects, `the commits of #${pull.number}`).toEqual([pull.title])
}

const isBehind = (world: World, { head, base }: Pull) => world.ask('rev-list', `${head}..${base}`).length > 0

const byMethod = (name: string, move: (method: MergeMethod) => Move) =>
  Object.fromEntries(MERGE_METHODS.map((method) => [`${name} by ${method}`, move(method)]))

/** These give the others something to work on. */
export const OPENINGS: Record<string, Move> = {
  'open a branch': (world) => openBranch(world, 'main'),
  'stack a branch': onPull('work', any, (world, { head }) => openBranch(world, head)),
  push: onPull('work', any, (world, { head }) => changeCompiler(world, head)),
  'push to main': (world) => changeCompiler(world, 'main')
}

export const MOVES: Record<string, Move> = {
  'rebase, and drop a commit': onPull('work', canDrop, drop),
  'rebase off a stack': onPull(
    'work',
    (world, pull) => pull.base !== 'main' && hasCapture(world, pull),
    (world, pull) => rebase(world, pull, 'main')
  ),
  'update a branch': onPull('work', isBehind, (world, pull) => world.host.buttons.update(pull, 'merge')),
  'add the label': onPull('work', hasCapture, (world, pull) => {
    pull.labels = [LABEL]
    world.request(pull.head, pull.headSha, { label: { name: LABEL, sender: 'writer' } })
  }),
  ...byMethod('merge', (method) =>
    onPull(
      'work',
      (world) => world.openPulls('work').length > 1,
      (world, pull) => land(world, pull, method)
    )
  ),

  'commit to a capture': onPull('capture', any, amend),
  'take a commit off a capture': onPull('capture', (_, pull) => isAmended(pull), salvage),
  'close a capture': onPull('capture', isReady, (world, pull) => world.host.buttons.close(pull)),
  'drop a commit, and update its capture by merge': onPull('work', canDrop, (world, pull) => {
    const capture = captureOf(world, pull)
    drop(world, pull)
    if (capture) world.host.buttons.update(capture, 'merge')
  }),
  'push, and update its capture by rebase': onPull(
    'capture',
    isReady,
    (world, pull) => changeCompiler(world, pull.base) && void world.host.buttons.update(pull, 'rebase')
  ),
  ...byMethod('merge a capture', (method) =>
    onPull('capture', isReady, (world, pull) => expect(world.host.buttons.merge(pull, method)).toBe(true))
  )
}
