import { expect } from '@playwright/test';
import { bothGrids, countOf, served, test } from './harness/playground';

for (const client of bothGrids) {
  test(`${client} shows a foreign key by name, sorts by that, and changes it from a picker`, async ({ playground, page }) => {
    const [city] = (await served('cities').query({ filter: "name = 'Vaduz'" })).rows;
    const stored = async () => (await served('cities').row(city!.id as number)).country;
    const where = { field: 'name', op: 'in', value: ['Vaduz', 'Berlin', 'Tallinn'] } as const;
    await playground.open({ client, grid: 'cities', where });

    // By code, DE would come before EE.
    await playground.header('Country').click();
    await expect(playground.cell(0, 'country.name')).toHaveText('Estonia');
    const cell = playground.cell(2, 'country.name');
    await expect(cell).toHaveText('Liechtenstein');

    await cell.dblclick();
    await page.getByRole('combobox', { name: 'Country' }).fill('zerl');
    await page.getByRole('option', { name: 'Switzerland' }).click();
    await expect(cell).toHaveText('Switzerland');
    expect(await stored()).toBe('CH');

    await cell.dblclick();
    await page.keyboard.type('nowhere');
    await expect(page.getByRole('listbox')).toHaveText('Nothing matches');
    await page.keyboard.press('Escape');
    await expect(cell).toHaveText('Switzerland');

    await cell.dblclick();
    await page.keyboard.type('liech');
    await page.keyboard.press('Enter');
    await expect(cell).toHaveText('Liechtenstein');
    await expect.poll(stored).toBe('LI');
  });
}

test('a column filter looks in the labels', async ({ playground, page }) => {
  await playground.open({ grid: 'cities' });
  await page.getByRole('textbox', { name: 'Country Filter Input' }).fill('portug');
  await playground.expectCount(await countOf('cities', "country = 'PT'"));
});

test('related rows load only when they are opened', async ({ playground, page }) => {
  const asked: string[] = [];
  page.on('request', (request) => request.url().includes('/grids/cities/query') && asked.push(request.url()));
  await playground.open({ grid: 'countries', panel: 'row', row: 'AD' });
  const cities = page.getByRole('region', { name: 'cities' });
  await expect(cities).toBeVisible();
  expect(asked).toEqual([]);

  await cities.getByText('cities').click();
  await expect(cities.getByRole('cell', { name: 'Andorra', exact: true }).first()).toBeVisible();
  expect(asked).toHaveLength(1);
});
