import { expect } from '@playwright/test';
import { openAgGrid, type AgGridPane } from '../harness/ag-grid';
import { expectSameExport, test, type Twins } from '../harness/twins';

const set = { filter: 'agSetColumnFilter' };
const paged = { pagination: true, paginationPageSize: 20 };

/** Checks that both set filters list the same, and unticks an entry. */
async function untick(twins: Twins<AgGridPane>, column: string, label: string): Promise<string[]> {
  const lists: string[][] = [];
  await twins.both(async (grid) => {
    await grid.openFilter(column);
    await grid.choice(label).click();
    lists.push(await grid.choices());
    await grid.closeFilter();
  });
  expect(lists[1]).toEqual(lists[0]);
  return lists[0] ?? [];
}

test("AG Grid's set filters fill themselves, and keep every other timestamp", { tag: '@locales' }, async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'people', fields: ['id', 'active', 'born', 'seen'], columns: { born: set, seen: set }, options: paged,
  });
  await untick(twins, 'seen', '2038');
  await twins.expectSame('of 399');

  expect(await untick(twins, 'active', 'True')).toEqual(['(Select All)', '(Blanks)', 'False', 'True']);
  await twins.expectSame(/of 20\d\b/);

  await twins.both(async (grid) => {
    await grid.openFilter('born');
    await grid.search('1990');
    await expect(grid.choice('1990')).toBeVisible();
    await page.keyboard.press('Enter');
    await grid.closeFilter();
  });
  await twins.expectSame(/1990[^]*to \d+ of \d\d?\b/);
});

test('a set filter shows labels and numbers, alone and in a multi filter', async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'sales',
    fields: ['id', 'status', 'qty', 'region'],
    columns: { status: set, qty: set, region: { filter: 'agMultiColumnFilter' } },
    options: paged,
  });
  expect(await untick(twins, 'status', 'Delivered')).toEqual(['(Select All)', 'New', 'Paid', 'Delivered']);
  await twins.expectSame('of 400');
  await untick(twins, 'qty', '200');
  await twins.expectSame(/of 39\d/);
  await untick(twins, 'region', 'east');
  await twins.expectSame(/of 29\d/);
});

test('a long set filter loses no unlisted row, and finds values as you type', async ({ page }) => {
  const twins = await openAgGrid(page, { grid: 'words', columns: { word: set }, options: paged });
  await twins.both(async (grid) => {
    await grid.openFilter('word');
    await grid.choice('word 0002').click();
    await expect(grid.choice('(Other values)')).toHaveCount(grid === twins.server ? 1 : 0);
    await grid.closeFilter();
  });
  await twins.expectSame('of 1,499');

  await twins.both(async (grid) => {
    await grid.openFilter('word');
    await grid.search('word 140');
    await expect(grid.root.locator('.ag-set-filter-item', { hasText: 'word 1404' }).locator('input')).toBeChecked();
    await grid.choice('word 1403').click();
    await grid.closeFilter();
  });
  await twins.expectSame('of 1,498');
  expect((await expectSameExport(page)).rows).toBe(1498);

  await twins.both(async (grid) => {
    await grid.openFilter('word');
    await grid.search('word 125');
    await expect(grid.choice('word 1253')).toBeVisible();
    await page.keyboard.press('Enter');
    await grid.closeFilter();
  });
  await twins.expectSame('of 10');
});

test("AG Grid's advanced filter knows numbers and dates", { tag: '@locales' }, async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'people', fields: ['id', 'age', 'salary', 'born', 'seen', 'active'], options: { enableAdvancedFilter: true, ...paged },
  });
  await twins.expectSame('of 400');
  for (const expression of [
    '[Age] > 30 AND [Salary] < 50000.5',
    '[Born] > "1990-05-17" OR [Seen] < "2024-03-10 06:30:00"',
  ]) {
    await twins.both(async (grid) => {
      await grid.root.getByLabel('Advanced Filter Input').fill(expression);
      await grid.root.getByRole('button', { name: 'Apply' }).click();
    });
    await twins.expectSame(/of (?!400)\d{2,3}\b/);
  }
});

test('one call exports all that AG Grid matches, in its order and selection', async ({ page }) => {
  const twins = await openAgGrid(page, {
    grid: 'sales',
    fields: ['id', 'region', 'qty', 'paid'],
    columns: { region: set, paid: { hide: true } },
    options: { rowSelection: { mode: 'multiRow', selectAll: 'filtered' }, ...paged },
  });
  await untick(twins, 'region', 'east');
  await twins.both((grid) => grid.sortBy('qty'));
  await twins.expectSame('of 450');
  expect(await expectSameExport(page)).toEqual({ header: 'id,region,qty', rows: 450 });

  const tick = (grid: AgGridPane, row: number) => grid.cell(row, 'ag-Grid-SelectionColumn').getByRole('checkbox').click();
  await twins.both((grid) => tick(grid, 3));
  expect((await expectSameExport(page)).rows).toBe(1);

  await twins.both(async (grid) => {
    await grid.header('ag-Grid-SelectionColumn').getByRole('checkbox').click();
    await tick(grid, 1);
  });
  expect((await expectSameExport(page)).rows).toBe(449);
});
