import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.ts'],
    // Tests start real compilers and builds; the limit only stops a hang.
    testTimeout: 180_000,
    hookTimeout: 300_000
  }
})
