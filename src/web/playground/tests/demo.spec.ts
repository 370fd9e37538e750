import type { Change } from '@gridapi/client';
import { expect } from '@playwright/test';
import { demoDatabaseUrl, startGridApi } from './harness/gridapi';
import { countOf, served, test } from './harness/playground';

const note = 'Simulated order';
const simulated = { field: 'note', op: 'eq', value: note } as const;

test('simulated writes change the count, keep within their bound, and end when the grid is left', async ({ playground, page }) => {
  const orders = served('orders');
  const { customer, region, quantity, total, location, city_id } = await orders.row(1);
  // More than the bound, as if other tabs had left them.
  const left: Change = { action: 'insert', values: { customer, region, quantity, total, location, city_id, note } };
  await orders.changes(Array.from({ length: 220 }, () => left));

  await playground.open({ grid: 'orders' });
  await playground.expectCount(100_220);
  const writes = page.getByLabel('Simulate writes');
  await writes.check();
  await expect(playground.count).toHaveText(/^100,(19\d|200) rows$/);
  // During a refresh, the grid briefly has both the old and the new row at an index.
  const newest = playground.cell(0, 'id').first();
  await expect(newest).not.toHaveText(await newest.innerText());

  await writes.uncheck();
  await expect(async () => {
    expect(await playground.count.innerText()).toBe(`${(100_000 + await countOf('orders', simulated)).toLocaleString('en-US')} rows`);
  }).toPass();

  await writes.check();
  await page.getByRole('link', { name: 'countries' }).click();
  await playground.expectCount(252);
  // Five of the stream's pauses.
  await expect(page.waitForRequest(/\/grids\/orders\//, { timeout: 1000 })).rejects.toThrow('Timeout');

  await orders.bulk({ filter: simulated, action: 'delete', expect: await countOf('orders', simulated) });
  expect(await countOf('orders', null)).toBe(100_000);
});

test('another server has no such switch, even on the same tables, and lists its grids by schema', async ({ playground, page }) => {
  const connection = await demoDatabaseUrl(process.env.DEMO_DIRECTORY!);
  const command = ['serve', '--editable', '--schema', 'public', '--schema', 'gridapi_demo'];
  const server = await startGridApi(command, { GRIDAPI_CONNECTION: connection });
  try {
    await page.goto(`${server.url}/#grid=orders`);
    await playground.expectCount(100_000);
    await expect(page.getByRole('group', { name: 'gridapi_demo' }).getByRole('link', { name: 'orders', exact: true })).toBeVisible();
    await expect(page.getByLabel('Simulate writes')).toHaveCount(0);
  } finally {
    await server.stop();
  }
});
