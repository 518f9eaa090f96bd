// For any report and any subset of its ids, every way to accept writes the same bytes, and no others.
import { it, type TestContext } from 'vitest'
import { groupsOf } from '../capture/support.js'
import { cloneOf, commit, git, snapshot } from '../support/scratch.js'
import { run } from '../targets/support.js'
import { failingSuite, filesAfter, type ListedGroup } from './accept/suite.js'
import { byLabel, WAYS_FOR_ALL, WAYS_FOR_SOME } from './accept/ways.js'
import { type Choices, playSeed, SEEDS } from './choices.js'

it.for(SEEDS)('every way to accept writes the same bytes, with seed %i', { timeout: 400_000 }, (seed, context) =>
  playSeed(seed, (choices) => play(choices, context))
)

async function play(choices: Choices, context: TestContext): Promise<void> {
  const { expect } = context
  const { repository, writes } = failingSuite(choices)
  git(repository, 'switch', '--quiet', '--create', 'feature')
  commit(repository)
  const before = snapshot(repository)
  const first = await run(cloneOf(repository))
  const groups = groupsOf(first)
  expect(writes.map(({ isOwner }) => groups.filter(isOwner).length)).toEqual(writes.map(({ owners }) => owners))
  const acceptable = groups.filter((group) => writes.some(({ isOwner }) => isOwner(group)))
  const given = { repository, first, acceptable, context }

  const check = async (ways: typeof WAYS_FOR_SOME, chosen: ListedGroup[]) => {
    choices.note(`${Object.keys(ways).join(', ')}: ${chosen.map(({ id, tests }) => `${id} (${tests})`).join(' ')}`)
    const results = await Promise.all(
      Object.entries(ways).map(async ([name, way]) => ({ name, ...(await way(given, chosen)) }))
    )
    for (const { name, files, log } of results)
      expect(files, `${name}:\n${log}`).toEqual(filesAfter(before, writes, groups, chosen))
  }
  // Each group is accepted in one half and left in the other.
  const shuffled = choices.shuffled(groups)
  const middle = choices.integer(3, groups.length - 3)
  for (const half of [shuffled.slice(0, middle), shuffled.slice(middle)]) {
    await check(WAYS_FOR_SOME, half)
    await check({ 'the label': byLabel }, withTheirNeighbours(half, groups))
  }
  await check({ ...WAYS_FOR_ALL, '--from a folder': WAYS_FOR_SOME['--from a folder'] }, groups)
}

/** Adds the groups that share a test with these, since an earlier run shows all of a test's changes or none. */
function withTheirNeighbours(some: ListedGroup[], groups: ListedGroup[]): ListedGroup[] {
  const tests = some.flatMap((group) => group.tests)
  const more = groups.filter((group) => group.tests.some((test) => tests.includes(test)))
  return more.length === some.length ? some : withTheirNeighbours(more, groups)
}
