import { openMaterialReactTable, openTanStack } from '../harness/tanstack';
import { test } from '../harness/twins';

test('TanStack Table sorts, pages and filters, and a filter returns to the first page', { tag: '@locales' }, async ({ page }) => {
  const twins = await openTanStack(page, {
    grid: 'sales', fields: ['id', 'region', 'unit_price', 'sold_on', 'sold_at'], filterFns: { region: 'endsWith' },
  });
  await twins.expectSame('Page 1, 600 rows');
  await twins.both((table) => table.sortBy('Unit price'));
  await twins.expectSame(/99[.,]75/);
  await twins.both((table) => table.root.getByRole('button', { name: 'Next' }).click());
  await twins.expectSame('Page 2, 600 rows');
  await twins.both((table) => table.fill('region', 'TH'));
  await twins.expectSame('Page 1, 150 rows');
  await twins.both(async (table) => {
    await table.fill('sold_on from', '2023-03-04');
    await table.fill('sold_on to', '2023-07-02');
  });
  await twins.expectSame('31 rows');
  await twins.both((table) => table.fill('sold_at to', '2023-05-01'));
  await twins.expectSame(/ 1\d rows/);
  await twins.both((table) => table.fill('Search', '6.5'));
  await twins.expectSame(/^82 \| north \| 86[.,]5/);
});

test('Material React Table searches, sorts and filters by type', async ({ page }) => {
  const twins = await openMaterialReactTable(page, { grid: 'sales', fields: ['id', 'region', 'status', 'qty', 'paid'] });
  await twins.expectSame('1-10 of 600');
  await twins.both((table) => table.sortBy('Qty'));
  await twins.expectSame('10,000');
  await twins.both((table) => table.root.getByLabel('Go to next page').first().click());
  await twins.expectSame('11-20 of 600');
  await twins.both((table) => table.header('Region').getByRole('textbox').fill('WEST '));
  await twins.expectSame('1-10 of 300');
  await twins.both((table) => table.header('Paid').getByRole('checkbox').click());
  await twins.expectSame('of 120');
  await twins.both(async (table) => {
    await table.header('Status').getByRole('combobox').click();
    await page.getByRole('option', { name: 'Delivered' }).click();
    await page.getByRole('listbox').waitFor({ state: 'hidden' });
  });
  await twins.expectSame('of 40');
  await twins.both((table) => table.header('Qty').getByRole('textbox').first().fill('5000'));
  await twins.expectSame(/of [12]\d$/);
  await twins.both((table) => table.root.getByPlaceholder('Search').fill('south_'));
  await twins.expectSame(/^(?![^]*\| west)[^]*south_west/);
});
