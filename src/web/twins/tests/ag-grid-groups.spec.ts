import { expect } from '@playwright/test';
import { openAgGrid } from '../harness/ag-grid';
import { sql } from '../harness/database';
import { test } from '../harness/twins';

const grouped = { rowGroup: true, hide: true };

test('AG Grid groups show the same labels, counts and aggregates', { tag: '@locales' }, async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'sales',
    fields: ['status', 'channel', 'sold_on', 'qty', 'unit_price', 'sold_at', 'id'],
    columns: {
      status: grouped,
      channel: { ...grouped, sort: 'asc' },
      sold_on: grouped,
      qty: { aggFunc: 'avg' },
      unit_price: { aggFunc: 'sum' },
      sold_at: { aggFunc: 'max' },
      id: { aggFunc: 'count' },
    },
    options: { grandTotalRow: 'top' },
  });
  await twins.expectSame('Delivered (200)');
  await twins.both(async (grid) => {
    await grid.expand('Paid');
    await grid.expand('(Blanks)');
    await grid.cell(4, 'ag-Grid-AutoColumn').locator('.ag-group-contracted').click();
  });
  await twins.expectSame(/2023 \(1\).*\n \| /);
});

test('AG Grid pivots snake_case columns and keys', async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'sales',
    fields: ['status', 'region', 'unit_price', 'qty'],
    columns: { status: grouped, region: { pivot: true }, unit_price: { aggFunc: 'sum' }, qty: { aggFunc: 'avg' } },
    options: { pivotMode: true },
  });
  await twins.expectSame(/south_west[^]*sum\(Unit price\)[^]*Paid \(200\)/);
});

test('AG Grid groups by the parts of a date', { tag: '@locales' }, async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'sales',
    fields: ['sold_at', 'qty'],
    columns: {
      sold_at: { ...grouped, groupHierarchy: ['year', 'quarter', 'formattedMonth', 'day', 'hour', 'minute'] },
      qty: { aggFunc: 'sum' },
    },
  });
  await twins.both(async (grid) => {
    for (const label of ['2023', '4', 'November', '02']) await grid.expand(label);
  });
  await twins.expectSame(/^02 \(1\).*\n\d\d \(1\)/m);
});

test('rows without a date are a group that opens', async ({ page }) => {
  await sql('update edits set born = null where id in (2, 5)');
  const { server } = await openAgGrid(page, {
    grid: 'edits', fields: ['born', 'name'], columns: { born: { ...grouped, groupHierarchy: ['year'] } },
  });
  for (const row of [0, 1]) await server.cell(row, 'ag-Grid-AutoColumn').locator('.ag-group-contracted').click();
  await expect(server.cell(2, 'name')).toHaveText('name 2');
  await expect(server.cell(3, 'name')).toHaveText('name 5');
});

test('an AG Grid tree shows labels, counts and the aggregates of subtrees', async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'nodes',
    fields: ['size', 'id', 'name'],
    columns: { size: { aggFunc: 'sum' }, id: { aggFunc: 'count' } },
    source: { treeData: true, query: { countDescendants: true } },
  });
  await twins.both(async (grid) => {
    await grid.expand('alpha');
    await grid.expand('alpha one');
  });
  await twins.expectSame(/alpha \(5\) \| 120 \| 4[^]*deep two/);

  await twins.both(async (grid) => {
    await grid.openFilter('name');
    await grid.root.getByLabel('Filter Value').first().fill('two');
    await page.keyboard.press('Enter');
    await grid.closeFilter();
  });
  await twins.expectSame('alpha (3) | 80');
});
