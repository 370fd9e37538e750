import { createClient } from '@gridapi/client';
import { expect } from '@playwright/test';
import { sql, stored } from '../harness/database';
import { openMui } from '../harness/mui';
import { errorsOf, recordWrites, test } from '../harness/twins';

const fields = ['id', 'name', 'qty', 'price', 'ratio', 'born', 'seen', 'active', 'status', 'token', 'opens'];
const cells = fields.slice(1).join();
const props = { cellSelection: true, rowSelection: false };

test('MUI stores a pasted range as its values, in one batch', { tag: '@locales' }, async ({ page }) => {
  const twins = await openMui(page, { grid: 'edits', fields, props });
  const writes = recordWrites(page);
  await twins.expectSame('name 8');
  const copied = await stored('edits', cells, [1, 2, 3]);
  await twins.both(async (grid) => {
    await grid.select([0, 'name'], [2, 'opens']);
    await grid.copy();
    await grid.select([3, 'name']);
    await grid.paste();
  });
  await twins.expectSame(/^4 \| name 1 /m);
  expect(await stored('edits', cells, [4, 5, 6])).toEqual(copied);
  expect(writes).toEqual(['POST changes']);
});

test('MUI clears cells, refuses a bad paste whole, and saves again after a conflict', async ({ page }) => {
  const twins = await openMui(page, { grid: 'edits', fields, props });
  const grid = twins.server;
  await twins.expectSame('name 8');

  await test.step('Delete stores null', async () => {
    for (const field of ['name', 'qty', 'born', 'seen', 'token', 'opens']) {
      await grid.select([6, field]);
      await page.keyboard.press('Delete');
      await expect(grid.cell(6, field).locator('input')).toBeFocused();
      await page.keyboard.press('Enter');
      await expect(grid.cell(6, field).locator('input')).toHaveCount(0);
    }

    expect(await stored('edits', 'name, qty, born, seen, token, opens', [7])).toEqual(['(,,,,,)']);
  });

  await test.step('one bad cell stops the paste', async () => {
    await grid.select([0, 'name']);
    await grid.paste('one\t1\ntwo\tmany\nthree\t3');
    await expect(errorsOf(page)).toHaveCount(1);
    await expect(grid.cell(0, 'name')).toHaveText('name 1');
    expect(await stored('edits', 'name', [1, 3])).toEqual(['("name 1")', '("name 3")']);
  });

  await test.step('a conflict shows the row, and keeps what was typed', async () => {
    await sql('update edits set qty = 5 where id = 6');
    await grid.edit(5, 'name', 'mine');
    await expect(errorsOf(page)).toHaveCount(2);
    await expect(grid.cell(5, 'qty')).toHaveText('5');
    await grid.cell(5, 'name').locator('input').press('Enter');
    await expect.poll(() => stored('edits', 'name, qty', [6])).toEqual(['(mine,5)']);
  });
});

const totals = {
  grid: 'edits',
  fields: ['team', 'name', 'qty'],
  props: {
    ...props,
    initialState: {
      rowGrouping: { model: ['team'] }, aggregation: { model: { qty: 'sum' } }, columns: { columnVisibilityModel: { team: false } },
    },
  },
};

test("MUI's own paste reaches its group and the footer", async ({ page }) => {
  const twins = await openMui(page, totals);
  await twins.both((grid) => grid.expand(0));
  await twins.expectSame('432,000');
  await twins.both(async (grid) => {
    await grid.select([2, 'qty']);
    await grid.paste('25,000');
  });
  await twins.expectSame('433,000');
});

for (const lazyLoading of [false, true]) {
  test(`another user's edit reaches MUI's open group and footer${lazyLoading ? ', with lazy loading' : ''}`, async ({ page }) => {
    const listening = page.waitForResponse(/events$/);
    const twins = await openMui(page, { ...totals, live: true, source: { lazyLoading } });
    await twins.both((grid) => grid.expand(0));
    await twins.expectSame('432,000');
    await listening;
    await createClient(process.env.TWIN_API_URL).grid('edits').update(2, { qty: 25_000 });
    await twins.client.edit(2, 'qty', '25000');
    await twins.expectSame('433,000');
  });
}
