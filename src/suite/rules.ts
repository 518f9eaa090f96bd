import semver from 'semver'
import { memoise } from '../common/collections.js'
import type { References } from '../model/settings.js'
import type { Configuration } from './configuration.js'
import type { Marker } from './folder.js'
import { findLocalTool } from './tool-manifest.js'

/** Everything that differs between releases of ghul-test, as the first release had it. */
const FIRST = {
  /** Whether spaces count in a program's output, unless the test has `ignore-space`. */
  exactOutput: false,
  /** Whether children run in .NET's invariant culture, unless the test has `cultures`. */
  invariantCulture: false,
  /** Whether a program runs in a copy of the test's `fixture/`. */
  fixtures: false,
  /** Snapshots depend on the assemblies that the compiler was given. */
  references: 'none' as References,
  /** Another version may lay the same IL out differently. */
  ildasm: '10.0.11',
  /** Early capture scripts left an empty il.expected in most tests, where it says that the compiler writes no IL. */
  emptyIl: 'no-il' as 'no-il' | 'disassembled',
  /** Whether a line that begins with `error:` is a diagnostic. */
  bareErrors: true,
  /** How to treat the compiler's status 2, which follows an unknown option or a failed link. */
  refusal: 'crash' as 'crash' | 'failed-build',
  /** How to treat a test folder with no marker, and run files in a library test. */
  unusedFiles: 'warning' as 'warning' | 'failure',
  /** How to treat a TARGET variable that names no program. */
  missingLauncher: 'refused' as 'refused' | 'ignored'
}
type Behaviour = typeof FIRST

/** What each release of ghul-test changed. */
const CHANGES: Record<string, Partial<Behaviour>> = {
  '1.3.20': { references: 'minimal' },
  '1.6.0': { emptyIl: 'disassembled' },
  '3.1.0': { references: 'all' },
  '6.0.0': {
    exactOutput: true,
    invariantCulture: true,
    fixtures: true,
    ildasm: '11.0.0',
    bareErrors: false,
    refusal: 'failed-build',
    unusedFiles: 'failure',
    missingLauncher: 'ignored'
  }
}

const FIRST_CONFIGURED = '6.0.0'

export interface Rules extends Behaviour {
  /** The release whose behaviour this is. `reason` says why it was chosen. */
  generation: string
  reason: string
}

/** The rules for each marker, in a repository with this configuration and tool manifest. */
export function rulesIn(workingDirectory: string, configuration: Configuration): (marker: Marker) => Rules {
  return memoise((marker) => {
    // The releases that read the marker, and the one to assume when nothing says more.
    const [range, usual] = marker === 'ghulflags' ? ['<11', '1.5.0'] : ['>=11', '11.0.0']
    const pinned = semver.coerce(findLocalTool(workingDirectory, 'ghul.test')?.version)?.version
    let [version, reason] = [usual, `usual for ${marker} tests`]
    if (pinned !== undefined && (semver.satisfies(pinned, range) || semver.gt(pinned, usual))) {
      // A pin may be later than the last release that reads the marker.
      const earlier = Object.keys(CHANGES).filter((each) => semver.lte(each, pinned))
      version = semver.maxSatisfying([pinned, ...earlier], range) ?? usual
      reason = `${marker} tests, with ghul.test ${pinned} in the tool manifest`
    }
    return configuration.hasFile && semver.lt(version, FIRST_CONFIGURED)
      ? rulesOf(FIRST_CONFIGURED, `${marker} tests under a ghul-test.json`)
      : rulesOf(version, reason)
  })
}

function rulesOf(version: string, reason: string): Rules {
  const changes = Object.entries(CHANGES).filter(([from]) => semver.gte(version, from))
  const behaviour = changes.reduce<Behaviour>((earlier, [, change]) => ({ ...earlier, ...change }), FIRST)
  return { ...behaviour, generation: `ghul-test ${version.replace(/(\.0)+$/, '')}`, reason }
}
