// With GHUL_TEST_SLOW=1, GHUL_TEST_WEEKS=2,3,4 plays the weeks of other seeds.
import { expect, it } from 'vitest'
import { SUITE } from '../capture/support.js'
import { MERGE_METHODS } from '../support/loopback/github/buttons.js'
import { git } from '../support/scratch.js'
import { skipUnlessSlow } from '../support/slow.js'
import { host } from './capture-support.js'
import { expectOnlyOurCommit, isAmended, isReady, land, MOVES, OPENINGS, salvage } from './week/moves.js'
import { isCapture, TESTS, weekRepository, World } from './week/world.js'

const SEEDS = (process.env.GHUL_TEST_WEEKS ?? '1').split(',').map(Number)
/** An update takes about this many requests, and a run is held before any one of them. */
const REQUESTS = 14

/** Makes the first of these moves that can be made, lets runs go on, and returns its name. */
async function turn(world: World, moves: [string, (world: World) => boolean][]): Promise<string | undefined> {
  const [name] = moves.find(([, move]) => world.step(() => move(world))) ?? []
  world.diary.push(name ?? 'nothing')
  // A held run sees a move, and often that move's own run, pass it by.
  const wasHeld = world.isRunHeld
  if (world.below(4) > 0) await world.runQueued(world.below(2) === 0 ? world.below(REQUESTS) : undefined)
  if (wasHeld) await world.resume()
  for (const pull of world.openPulls('capture')) if (isReady(world, pull)) expectOnlyOurCommit(world, pull)
  return name
}

/** Makes every move once, in an order of the seed's. */
async function play(world: World): Promise<void> {
  for (const opening of Object.entries(OPENINGS)) await turn(world, [opening])
  let left = world.shuffled(Object.entries(MOVES))
  while (left.length > 0) {
    const made = await turn(world, [...left, ...world.shuffled(Object.entries(OPENINGS))])
    left = left.filter(([name]) => name !== made)
  }
}

/** People land all that they have, and delete only their own branches. */
async function finish(world: World): Promise<void> {
  const { buttons, origin } = world.host
  await world.resume()
  world.diary.push('the week ends')
  world.step(() => {
    for (const pull of world.host.github.pulls.filter(isAmended)) salvage(world, pull)
    for (let pulls = world.openPulls('work'); pulls.length > 0; pulls = world.openPulls('work'))
      land(world, pulls.find(({ base }) => base === 'main') ?? pulls[0], world.pick(MERGE_METHODS) ?? 'merge')
    for (const branch of world.tips().keys())
      if (branch !== 'main' && !isCapture(branch)) git(origin, 'update-ref', '-d', `refs/heads/${branch}`)
    return true
  })
  world.step(() => OPENINGS['push to main'](world))
  await world.runQueued()
  const last = world.openPulls('capture').filter((pull) => isReady(world, pull))
  world.step(() => last.every((pull) => buttons.merge(pull, 'merge')))
  await world.runQueued()
}

it.for(SEEDS)(
  'loses and revives no commit in busy week %i, and leaves nothing behind',
  { timeout: 600_000 },
  async (seed, context) => {
    skipUnlessSlow(context)
    const world = new World(await host(context, weekRepository()), seed)
    context.onTestFailed(() => console.error(world.diary.join('\n')))
    await play(world)
    await finish(world)

    expect(world.workOn('main')).toEqual([...world.kept].sort())
    expect(world.ask('log', '--format=%s', 'main').filter((subject) => world.dropped.has(subject))).toEqual([])
    expect([...world.tips().keys()]).toEqual(['main'])
    expect([...world.openPulls('work'), ...world.openPulls('capture')]).toEqual([])
    for (const test of TESTS)
      expect(world.ask('show', `main:${SUITE}/${test}/run.expected`)).toEqual(
        world.ask('show', `main:compiler/${test}`)
      )
  }
)
