import { afterAll } from 'vitest'
import { rewriteStdout } from '../../src/common/toolkit-output.js'
import { removeScratch } from './scratch.js'

// Removing a file's folders at once is quicker than at exit, when they have reached the disk and one core is idle.
afterAll(removeScratch)

// A runner hides these lines of the @actions libraries, and here they would bury the results.
afterAll(rewriteStdout((text) => (text.startsWith('::debug::') ? '' : text)))
