import { fileURLToPath } from 'node:url';
import { expect, test, type Locator } from '@playwright/test';
import { startProgram, type Server } from './harness/gridapi';

const sample = fileURLToPath(new URL('../../../../samples/Cities/bin/Debug/net10.0/Cities.dll', import.meta.url));
let cities: Server;

test.beforeAll(async () => {
  cities = await startProgram(sample, 'samples/Cities', ['--GridApi', process.env.DEMO_URL!], { ASPNETCORE_ENVIRONMENT: 'Development' });
});

test.afterAll(() => cities.stop());

async function nameOfFirst(parameters: string): Promise<string> {
  const reply = await fetch(`${process.env.DEMO_URL}/api/v1/grids/cities/rows?limit=1&${parameters}`);
  return ((await reply.json()) as { rows: { name: string }[] }).rows[0]!.name;
}

/** Scrolls until the cell shows, since the scroller grows as its rows are measured. */
function scrollToEnd(scroller: Locator, name: string): Promise<void> {
  return expect(async () => {
    await scroller.evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await expect(scroller.getByRole('cell', { name, exact: true })).toBeVisible({ timeout: 1000 });
  }).toPass();
}

test('QuickGrid scrolls to the last city, sorts and filters', async ({ page }) => {
  await page.goto(cities.url);
  const firstCell = page.locator('tbody td:not(.grid-cell-placeholder)').first();
  await expect(firstCell).toHaveText(await nameOfFirst(''));
  await scrollToEnd(page.locator('#scroller'), await nameOfFirst('sort=population'));
  await page.locator('#scroller').evaluate((element) => element.scrollTo(0, 0));
  await page.getByRole('button', { name: 'Population' }).click();
  await expect(page.locator('th[aria-sort=ascending]')).toBeVisible();
  await page.getByRole('button', { name: 'Population' }).click();
  await expect(firstCell).toHaveText(await nameOfFirst('sort=-population'));
  await page.getByLabel('Name starts with').fill('marse');
  await expect(firstCell).toHaveText('Marseille');
});

test('MudDataGrid pages, sorts and filters', async ({ page }) => {
  await page.goto(`${cities.url}/mud`);
  const firstCell = page.locator('tbody td').first();
  await expect(firstCell).toHaveText(await nameOfFirst(''));
  await page.getByRole('button', { name: 'Next page' }).click();
  await expect(firstCell).toHaveText(await nameOfFirst('start=10'));
  await page.getByRole('button', { name: 'First page' }).click();
  await page.getByText('Population').click();
  await expect(firstCell).toHaveText(await nameOfFirst('sort=population'));
  await page.getByText('Population').click();
  await page.locator('thead input').nth(1).fill('FR');
  await page.keyboard.press('Enter');
  await expect(firstCell).toHaveText('Paris');
});

test('a virtualized MudDataGrid scrolls to the last city', async ({ page }) => {
  await page.goto(`${cities.url}/mud/scroll`);
  await scrollToEnd(page.locator('.mud-table-container'), await nameOfFirst('sort=population'));
});
