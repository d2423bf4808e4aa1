import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser';

export default defineConfig({
  testDir: 'e2e',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: await launchOptions(),
    // It would store the whole app in every test. Those that go offline allow it.
    serviceWorkers: 'block',
  },
  projects: [
    { name: 'chromium', testIgnore: 'long/**' },
    { name: 'soak', testMatch: 'long/soak.spec.ts' },
  ],
});
