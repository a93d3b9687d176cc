import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/loopback.js'],
    globalSetup: ['test/support/build-once.js'],
    // Generous, because no test measures speed: these only end a run that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
