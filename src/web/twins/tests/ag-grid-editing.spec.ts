import { createClient } from '@gridapi/client';
import { expect } from '@playwright/test';
import { openAgGrid } from '../harness/ag-grid';
import { sql, stored } from '../harness/database';
import { errorsOf, recordWrites, test } from '../harness/twins';

const fields = ['id', 'name', 'qty', 'price', 'ratio', 'born', 'seen', 'active', 'status', 'token', 'opens'];
const cells = fields.slice(1).join();

test('AG Grid stores what is copied, pasted, typed and cleared', { tag: '@locales' }, async ({ page }) => {
  const twins = await openAgGrid(page, { grid: 'edits', fields, options: { cellSelection: true, undoRedoCellEditing: true } });
  const writes = recordWrites(page);
  await twins.expectSame('name 8');
  const before = await stored('edits', cells, [1, 2, 3, 4, 5, 6]);

  await test.step('a range pastes as its values, in one batch', async () => {
    await twins.both(async (grid) => {
      await grid.select([0, 'name'], [2, 'opens']);
      await grid.copy();
      await grid.select([3, 'name']);
      await grid.paste();
      await expect(grid.cell(5, 'name')).toHaveText('name 3');
    });
    await twins.expectSame(/^4 \| name 1 /m);
    expect(await stored('edits', cells, [4, 5, 6])).toEqual(before.slice(0, 3));
    expect(writes).toEqual(['POST changes']);
  });

  await test.step('undo and redo are stored', async () => {
    await page.keyboard.press('ControlOrMeta+z');
    await expect.poll(() => stored('edits', cells, [4, 5, 6])).toEqual(before.slice(3));
    await page.keyboard.press('ControlOrMeta+y');
    await expect.poll(() => stored('edits', cells, [4, 5, 6])).toEqual(before.slice(0, 3));
  });

  await test.step('the editor starts with a number that reads back', async () => {
    await twins.both(async (grid) => {
      await grid.cell(6, 'price').dblclick();
      await page.keyboard.press('End');
      await page.keyboard.press('Backspace');
      await page.keyboard.press('1');
      await page.keyboard.press('Enter');
    });
    await twins.expectSame(/8641.961/);
    expect(await stored('edits', 'price', [7])).toEqual(['(8641.961)']);
  });

  await test.step('Delete stores null', async () => {
    await twins.both(async (grid) => {
      await grid.select([7, 'name'], [7, 'opens']);
      await page.keyboard.press('Delete');
    });
    await twins.expectSame(/^8 \| {2}\| {2}\|/m);
    expect(await stored('edits', cells, [8])).toEqual(['(,,,,,,,,,)']);
  });
});

test('AG Grid stores nothing of a paste with a bad cell, and saves again after a conflict', async ({ page }) => {
  const twins = await openAgGrid(page, { grid: 'edits', fields, infinite: true, options: { cellSelection: true } });
  const grid = twins.server;
  await twins.expectSame('name 8');

  await grid.select([0, 'name']);
  await grid.paste('one\t1\ntwo\tmany\nthree\t3');
  await expect(errorsOf(page)).toHaveCount(1);
  await expect(grid.cell(0, 'name')).toHaveText('name 1');
  expect(await stored('edits', 'name', [1, 3])).toEqual(['("name 1")', '("name 3")']);

  await sql("update edits set name = 'theirs' where id = 2");
  await grid.paste('one\ntwo');
  await expect(grid.cell(1, 'name')).toHaveText('theirs');
  await expect(errorsOf(page)).toHaveCount(2);
  await grid.select([0, 'name']);
  await grid.paste('one\ntwo');
  await expect.poll(() => stored('edits', 'name', [1, 2])).toEqual(['(one)', '(two)']);
});

test('AG Grid edits values that no number or Date can hold', async ({ page }) => {
  await sql("update edits set price = 123456789012345678.123, born = 'infinity' where id = 1");
  const { server: grid } = await openAgGrid(page, { grid: 'edits', fields, options: { cellSelection: true } });
  await expect(grid.cell(0, 'price')).toHaveText('123,456,789,012,345,678.123');
  await grid.select([0, 'price'], [0, 'born']);
  await grid.copy();
  await grid.select([1, 'price']);
  await grid.paste();
  await expect(grid.cell(1, 'born')).toHaveText('infinity');
  await grid.edit(2, 'price', '9007199254740993.5');
  await expect.poll(() => stored('edits', 'price, born', [2, 3]))
    .toEqual(['(123456789012345678.123,infinity)', '(9007199254740993.500,1987-04-07)']);
});

const totals = {
  grid: 'edits',
  fields: ['team', 'name', 'qty', 'ratio'],
  columns: { team: { rowGroup: true, hide: true }, qty: { aggFunc: 'sum' }, ratio: { aggFunc: 'min' } },
  options: { grandTotalRow: 'bottom' as const },
};

test("AG Grid's own edit reaches its group and the grand total", async ({ page }) => {
  const twins = await openAgGrid(page, totals);
  await twins.both((grid) => grid.expand('blue'));
  await twins.expectSame('name 4');
  await twins.both((grid) => grid.edit(2, 'ratio', '-77'));
  await twins.expectSame(/^Total.*-77$/m);
});

test("another user's edit reaches a live AG Grid's open group and grand total", async ({ page }) => {
  const listening = page.waitForResponse(/events$/);
  const twins = await openAgGrid(page, { ...totals, source: { live: true } });
  await twins.both((grid) => grid.expand('blue'));
  await twins.expectSame('432,000');
  await listening;
  await createClient(process.env.TWIN_API_URL).grid('edits').update(2, { qty: 25_000 });
  await twins.client.edit(2, 'qty', '25000');
  await twins.expectSame('433,000');
});
