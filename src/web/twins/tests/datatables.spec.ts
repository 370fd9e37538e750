import { expect } from '@playwright/test';
import { sql } from '../harness/database';
import { openDataTables } from '../harness/datatables';
import { test } from '../harness/twins';

test('DataTables searches, sorts, pages and builds a search', async ({ page }) => {
  const twins = await openDataTables(page, { grid: 'people', fields: ['id', 'name', 'city', 'role', 'salary'] });
  await twins.expectSame('1 to 10 of 400');
  await twins.both((table) => table.sortBy('Salary'));
  await twins.expectSame('1 to 10 of 400');
  await twins.both((table) => table.root.getByLabel('Next').click());
  await twins.expectSame('11 to 20 of 400');
  await twins.both((table) => table.search('"SÃO PAUL" !viewer'));
  await twins.expectSame(/Sao Paulo[^]*filtered from 400/i);
  await twins.both((table) => table.search('edit .9'));
  await twins.expectSame(/editor.*\.9/i);
  await twins.both(async (table) => {
    await table.search('');
    await table.addCriterion('Name', 'contains', 'MÜLL');
  });
  await twins.expectSame(/^[^\n]*Mü?u?llrath/i);
  await twins.both((table) => table.addCriterion('Salary', 'between', '1000', '100000'));
  await twins.expectSame(/^[^\n]*\| \d{4,5}(\.\d+)?\n/);
});

test('DataTables finds dates as it shows them', { tag: '@locales' }, async ({ page }) => {
  const twins = await openDataTables(page, { grid: 'sales', fields: ['region', 'sold_on', 'sold_at', 'paid'] });
  await twins.expectSame('2023-01-02');
  await twins.both((table) => table.search('2023-03 true'));
  await twins.expectSame(/^[^\n]*2023-03/);
  await twins.both((table) => table.search('" 23:"'));
  await twins.expectSame(/^[^\n]* 23:/);
  await twins.both((table) => table.addCriterion('Sold on', '>', '2024-01-01'));
  await twins.expectSame(/^\w+ \| 2024/);
});

for (const method of [undefined, 'GET', 'POST'] as const) {
  test(`Stored markup stays text in DataTables, through ${method ?? 'the client'}`, async ({ page }) => {
    const markup = '<img src=x onerror=alert(1)><b>R&D</b>';
    await sql(`update edits set name = '${markup}' where id = 2`);
    const twins = await openDataTables(page, { grid: 'edits', fields: ['id', 'name', 'qty'], method });
    await twins.expectSame(`2 | ${markup} | 24000`);
    await expect(twins.server.root.locator('tbody :is(img, b)')).toHaveCount(0);
    await twins.both((table) => table.search('<b>r&d'));
    await twins.expectSame('1 to 1 of 1');
    await twins.both(async (table) => {
      await table.search('');
      await table.addCriterion('Qty', '>', '60000');
    });
    await twins.expectSame('1 to 3 of 3');
  });
}
