import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { countOf, served, test } from './harness/playground';

const where = { field: 'country', op: 'in', value: ['AD', 'LI'] } as const;

test('a facet filters on a click, and the export has those rows', async ({ playground, page }) => {
  await playground.open({ panel: 'facets', where: { field: 'country.continent', op: 'eq', value: 'Oceania' } });
  const countries = page.getByRole('group', { name: 'Country', exact: true });
  await countries.getByRole('button', { name: /^New Zealand/ }).click();
  const count = await countOf('cities', "country = 'NZ'");
  await playground.expectCount(count);
  await expect(countries.getByRole('button', { name: /^Australia/ })).toBeVisible();

  await playground.button('Export').click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'CSV' }).click();
  expect((await download).suggestedFilename()).toBe('cities.csv');
  const lines = (await readFile(await (await download).path(), 'utf8')).trim().split('\r\n').slice(1);
  expect(lines).toHaveLength(count);
  expect(lines.filter((line) => !line.includes(',NZ,'))).toEqual([]);
});

test('groups have totals, open, and filter on a click', async ({ playground, page }) => {
  await playground.open({ panel: 'groups', where, groupBy: ['country'] });
  for (const [list, option] of [['Group by', 'Kind'], ['Totals', 'Sum of Population']]) {
    await page.getByRole('combobox', { name: list }).click();
    await page.getByRole('option', { name: option }).click();
  }

  const { rows } = await served('cities').query({ filter: "country = 'AD'" });
  const sum = rows.reduce((total, row) => total + (row.population as number), 0);
  const andorra = page.getByRole('table', { name: 'Groups' }).getByRole('row', { name: /Andorra/ });
  await expect(andorra.getByRole('cell')).toHaveText(['Andorra', String(rows.length), sum.toLocaleString('en-US')]);
  await playground.button('Open Andorra').click();
  await playground.button('Capital').click();
  await playground.expectCount(1);
  await expect(playground.cell(0, 'name')).toHaveText('Andorra la Vella');
});

test("a row's relations open in their own grid, and Back returns", async ({ playground, page }) => {
  await playground.open({ grid: 'countries', panel: 'row', search: 'Andorra' });
  await playground.cell(0, 'name').click();
  await page.getByRole('region', { name: 'cities' }).getByText('cities').click();
  await expect(page.getByRole('region', { name: 'cities' })).toContainText('El Tarter');
  await playground.button('Open in cities').click();
  await playground.expectCount(await countOf('cities', "country = 'AD'"));
  await page.goBack();
  await expect(playground.cell(0, 'name')).toHaveText('Andorra');
});

test('the inspector shows the SQL and advice, and its curl command runs', async ({ playground, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await playground.open({
    grid: 'orders',
    panel: 'inspector',
    sort: [{ field: 'discount', direction: 'desc' }],
    where: { and: [{ field: 'quantity', op: 'eq', value: 3 }, { field: 'customer', op: 'ne', value: "O'Neil $HOME" }] },
  });
  await expect(page.getByRole('region', { name: 'Canonical filter' })).toContainText('"quantity"');
  await expect(page.getByRole('region', { name: 'SQL' })).toContainText(/SELECT .* FROM "gridapi_demo"."orders"/);
  await expect(page.getByRole('region', { name: 'Index advice' }).first()).toContainText('CREATE INDEX');
  await playground.button('Copy as curl').click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain('$HOME');
  const { stdout } = await promisify(execFile)('sh', ['-c', `${await page.evaluate(() => navigator.clipboard.readText())} --noproxy '*'`]);
  await playground.expectCount((JSON.parse(stdout) as { rowCount: number }).rowCount);
});
