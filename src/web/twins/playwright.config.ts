import { defineConfig } from '@playwright/test';
import playground from '../playground/playwright.config';
import { timeout } from './harness/timeout';

export default defineConfig({
  testDir: 'tests',
  globalSetup: './harness/start.ts',
  workers: 1,
  forbidOnly: true,
  // These only end a test that hangs. None measures time.
  timeout: 180_000,
  expect: { timeout },
  reporter: [['list'], ['junit', { outputFile: '../../../artifacts/test-results/twins.xml' }]],
  use: {
    baseURL: process.env.TWIN_PAGES_URL,
    viewport: { width: 2400, height: 900 },
    actionTimeout: timeout,
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: playground.use?.launchOptions?.executablePath },
  },
  // Every test runs in the first project. Those tagged @locales run in the others too.
  projects: [
    { name: 'en-US', use: { locale: 'en-US', timezoneId: 'America/New_York' } },
    { name: 'de-DE', grep: /@locales/, use: { locale: 'de-DE', timezoneId: 'Europe/Berlin' } },
    { name: 'en-IN', grep: /@locales/, use: { locale: 'en-IN', timezoneId: 'Asia/Kolkata' } },
  ],
});
