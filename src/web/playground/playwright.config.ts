import { existsSync } from 'node:fs';
import { defineConfig } from '@playwright/test';

const systemChromium = '/usr/bin/chromium';

export default defineConfig({
  testDir: 'tests',
  globalSetup: './tests/harness/start-demo.ts',
  workers: 1,
  forbidOnly: true,
  // These only end a test that hangs. None measures time.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: [['list'], ['junit', { outputFile: '../../../artifacts/test-results/browser.xml' }]],
  use: {
    baseURL: process.env.DEMO_URL,
    viewport: { width: 1440, height: 800 },
    locale: 'en-US',
    timezoneId: 'Europe/Paris',
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: process.env.CHROMIUM || (existsSync(systemChromium) ? systemChromium : undefined),
      // A test drags the real scrollbar.
      ignoreDefaultArgs: ['--hide-scrollbars'],
    },
  },
});
