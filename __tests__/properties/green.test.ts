// No shortcut may change a verdict. Each file in green/ plays a random history against a whole cold run.
import { describe, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { playSeed, SEEDS } from './choices.js'
import { playOnlyChanged } from './green/only-changed.js'
import { playServers } from './green/servers.js'
import { playShards } from './green/shards.js'
import { playWatch } from './green/watch.js'

const SHORTCUTS = { servers: playServers, 'only-changed': playOnlyChanged, watch: playWatch, shards: playShards }

// The suites hold symbolic links and executable scripts.
describe.skipIf(isWindows).concurrent.each(SEEDS)('with seed %i, green only if a whole cold run is', (seed) => {
  for (const [name, play] of Object.entries(SHORTCUTS))
    it(name, { timeout: 400_000 }, (context) => playSeed(seed, (choices) => play(choices, context)))
})
