import { afterAll } from 'vitest'
import { removeScratch } from './scratch.js'

// Removing a file's folders at once is quicker than at exit, when they have reached the disk and one core is idle.
afterAll(removeScratch)
