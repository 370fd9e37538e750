import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { bothGrids, countOf, served, test } from './harness/playground';

test('the demo opens on the largest cities, whose kinds show and filter by name', async ({ playground, page }) => {
  await playground.open();
  await expect(page.locator('[row-index="0"]')).toContainText(/Shanghai.*China.*Regional capital.*22,315,474/s);
  await page.getByRole('combobox', { name: 'Kind Filter Input' }).selectOption('Capital');
  await playground.expectCount(await countOf('cities', "feature_code = 'PPLC'"));
});

for (const client of bothGrids) {
  test(`${client}: a link scrolls to its row, with numbers padded and chosen columns, also in the export`, async ({ playground, page }) => {
    const where = { field: 'total', op: 'between', value: [1000, 1020] } as const;
    const { rows } = await served('orders').query({ filter: where, limit: 1000 });
    const index = rows.findLastIndex(({ total }) => Number.isInteger(total));
    expect(index).toBeGreaterThan(100);

    await playground.open({ grid: 'orders', client, where, hidden: ['region'], row: rows[index]!.id as number });
    const row = page.getByRole('row', { selected: true });
    await expect(row.getByText(`1,${String(rows[index]!.total).slice(1)}.00`)).toBeInViewport();
    await expect(playground.header('Region')).toHaveCount(0);

    await playground.button('Columns').click();
    await page.getByRole('checkbox', { name: 'Region' }).check();
    await page.getByRole('checkbox', { name: 'Customer' }).uncheck();
    await page.keyboard.press('Escape');
    await expect(playground.header('Region')).toBeVisible();
    await expect(playground.header('Customer')).toHaveCount(0);

    await playground.button('Export').click();
    const download = page.waitForEvent('download');
    await page.getByRole('menuitem', { name: 'CSV' }).click();
    const [header] = (await readFile(await (await download).path(), 'utf8')).trim().split('\r\n');
    expect(header).toMatch(/^id,status,region,/);
  });
}

test('on a phone, a panel leaves the chips, a row and the count in view', async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 740 });
  await playground.open({ panel: 'facets', where: { field: 'country', op: 'eq', value: 'AD' } });
  const panel = (await page.getByRole('complementary', { name: 'Facets' }).boundingBox())!;
  for (const part of [playground.chips, playground.cell(0, 'name')]) {
    const { y, height } = (await part.boundingBox())!;
    expect(y + height).toBeLessThanOrEqual(panel.y);
  }

  await expect(playground.count).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
