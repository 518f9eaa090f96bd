import semver from 'semver'
import { memoise } from '../common/collections.js'
import type { References } from '../model/settings.js'
import type { Configuration } from './configuration.js'
import type { Marker } from './folder.js'
import { findLocalTool } from './tool-manifest.js'

/** All that depends on which ghul-test a suite was written for. */
export interface Rules {
  /** Whether spaces count in a program's output, unless the test has `ignore-space`. */
  exactOutput: boolean
  /** Whether children run in .NET's invariant culture, unless the test has `cultures`. */
  invariantCulture: boolean
  /** Whether a program runs in a copy of the test's `fixture/`. */
  fixtures: boolean
  /** Snapshots depend on the assemblies that the compiler was given. */
  references: { mode: References; reason: string }
  /** Another version may lay the same IL out differently. */
  ildasm: { version: string; marker: Marker }
}

const OLDER = { exactOutput: false, invariantCulture: false, fixtures: false }
const NEWER = { exactOutput: true, invariantCulture: true, fixtures: true }
const ILDASM: Record<Marker, string> = { ghulflags: '10.0.11', 'test.json': '11.0.0' }

/** The rules for each marker, in a repository with this configuration and tool manifest. */
export function rulesIn(workingDirectory: string, configuration: Configuration | undefined): (marker: Marker) => Rules {
  return memoise((marker) => {
    const pinned = semver.coerce(findLocalTool(workingDirectory, 'ghul.test')?.version)
    const references: Rules['references'] = pinned
      ? {
          mode: semver.lt(pinned, '1.3.20') ? 'none' : semver.lt(pinned, '3.1.0') ? 'minimal' : 'all',
          reason: `as ghul.test ${pinned.version} in the tool manifest`
        }
      : { mode: marker === 'test.json' ? 'all' : 'minimal', reason: `usual for ${marker} tests` }
    // ghul-test.json came some releases before test.json did.
    const column = marker === 'test.json' || configuration ? NEWER : OLDER
    return { ...column, references, ildasm: { version: ILDASM[marker], marker } }
  })
}
