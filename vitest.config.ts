import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts'],
    setupFiles: ['src/testing/setup.ts'],
    maxWorkers: '100%',
    // Files share a process, so that Clang and the solvers are loaded and warmed up only once in each.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
