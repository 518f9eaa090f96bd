import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { CountReporter } from './__tests__/support/count-reporter.js'
import { LongestFirst } from './__tests__/support/longest-first.js'

/** These need neither .NET nor a bundle. */
const UNIT_TESTS = '__tests__/**/*.unit.test.ts'

export default defineConfig({
  // The workflow parser's source maps name files that it does not ship, which draws a warning each.
  logLevel: 'error',
  test: {
    projects: [
      { extends: true, test: { name: 'unit', include: [UNIT_TESTS] } },
      {
        extends: true,
        test: {
          name: 'integration',
          include: ['__tests__/**/*.test.ts'],
          exclude: [UNIT_TESTS],
          globalSetup: '__tests__/support/global-setup.ts'
        }
      }
    ],
    setupFiles: '__tests__/support/file-setup.ts',
    sequence: { sequencer: LongestFirst },
    reporters: ['default', new CountReporter()],
    // One more worker than cores, since many tests wait for a timeout or a retry.
    maxWorkers: availableParallelism() + 1,
    // No test mocks a module, so files can share a worker and what it has loaded.
    isolate: false,
    // Its JSON imports load only through a bundler.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    // Tests start real compilers and builds; the limit only stops a hang.
    testTimeout: 180_000,
    hookTimeout: 300_000
  }
})
