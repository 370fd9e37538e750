import { expect } from '@playwright/test';
import { openMui, type MuiPane } from '../harness/mui';
import { expectSameExport, test } from '../harness/twins';

test('MUI sorts and pages flat rows', { tag: '@locales' }, async ({ page }) => {
  const twins = await openMui(page, { grid: 'people-icu' });
  await twins.expectSame('Soren Rusk');

  await twins.both((grid) => grid.sortBy('name'));
  await twins.expectSame('1–100 of 400');

  await twins.both((grid) => grid.root.getByLabel('Go to next page').click());
  await twins.expectSame('101–200 of 400');
});

test("MUI's quick filter searches the visible columns, and one call exports its rows", async ({ page }) => {
  const twins = await openMui(page, {
    grid: 'people-icu', fields: ['id', 'name', 'age', 'born', 'seen'], props: { showToolbar: true, checkboxSelection: true },
  });
  await twins.both((grid) => grid.sortBy('age'));
  await twins.expectSame('of 400');

  const tick = (grid: MuiPane, row: number) => grid.cell(row, '__check__').getByRole('checkbox').click();
  await twins.both(async (grid) => {
    await grid.root.getByLabel('Select all rows').click();
    await tick(grid, 1);
  });
  expect(await expectSameExport(page)).toEqual({ header: 'id,name,age,born,seen', rows: 399 });
  await twins.both(async (grid) => {
    await tick(grid, 1);
    await grid.root.getByLabel('Unselect all rows').click();
  });

  await twins.both((grid) => grid.search('30'));
  await twins.expectSame(/of 1\d\d$/);
  await twins.both((grid) => grid.search('2024'));
  await twins.expectSame('of 353');
  expect((await expectSameExport(page)).rows).toBe(353);

  await twins.both((grid) => grid.search('rusk'));
  await twins.expectSame('of 35');
  await twins.both(async (grid) => {
    await grid.root.getByRole('button', { name: 'Columns' }).click();
    await page.getByRole('checkbox', { name: 'Name' }).click();
    await page.keyboard.press('Escape');
  });
  await twins.expectSame('0–0 of 0');
});
