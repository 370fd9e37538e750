import { expect } from '@playwright/test';
import { bothGrids, served, test, type Playground } from './harness/playground';

const cities = () => served('cities');
const figure = (count: unknown) => (count as number).toLocaleString('en-US');

async function openCity(playground: Playground, client: 'ag-grid' | 'mui', name: string, panel: 'row' | 'map' = 'row') {
  const [city] = (await cities().query({ filter: { field: 'name', op: 'eq', value: name } })).rows;
  await playground.open({ client, panel, where: { field: 'id', op: 'eq', value: city!.id } });
  return city as { id: number; country: string; population: number };
}

async function typePopulation(playground: Playground, value: number): Promise<void> {
  await playground.cell(0, 'population').dblclick();
  await playground.cell(0, 'population').locator('input').fill(String(value));
}

for (const client of bothGrids) {
  test(`${client}: an edit changes the parent's total, and a refused one shows at its cell`, async ({ playground, page }) => {
    const city = await openCity(playground, client, 'Ljubljana');
    const before = (await served('countries').row(city.country)).population as number;
    const cell = playground.cell(0, 'population');
    const total = page.getByRole('group', { name: 'Population of its cities' }).locator('dd');
    await cell.click();
    await page.getByRole('region', { name: 'country', exact: true }).locator('summary').click();
    await expect(total).toHaveText(figure(before));
    await typePopulation(playground, city.population + 1000);
    await page.keyboard.press('Enter');
    await expect(total).toHaveText(figure(before + 1000));
    await expect(cell).toHaveText(figure(city.population + 1000));

    await typePopulation(playground, -5);
    await page.keyboard.press('Enter');
    const refusal = page.getByRole('alertdialog');
    await expect(refusal).toContainText(/Population was not saved.*Use 0 or more.*You entered -5/);
    await expect.poll(async () => {
      const [place, cellPlace] = [await refusal.boundingBox(), await cell.boundingBox()];
      return place && cellPlace ? Math.hypot(place.x - cellPlace.x, place.y - cellPlace.y - cellPlace.height) : Infinity;
    }).toBeLessThan(10);
    await page.keyboard.press('Escape');
    await expect(refusal).toBeHidden();
    await expect(cell).toHaveText(figure(city.population + 1000));

    await cities().update(city.id, { population: city.population });
    await expect(cell).toHaveText(figure(city.population));
    await expect(total).toHaveText(figure(before));
  });

  test(`${client}: a change by someone else during an edit is a conflict`, async ({ playground, page }) => {
    const city = await openCity(playground, client, 'Zagreb');
    const [theirs, mine] = [city.population + 1, city.population + 2];
    await typePopulation(playground, mine);
    await cities().update(city.id, { population: theirs });
    // The panel shows that the event has come, which must not refresh the open cell's version.
    await expect(page.getByRole('group', { name: 'Population', exact: true })).toContainText(figure(theirs));
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alertdialog')).toContainText(`Population is now ${figure(theirs)}You entered ${figure(mine)}`);
    expect((await cities().row(city.id)).population).toBe(theirs);

    await playground.button('Save mine').click();
    await expect(playground.cell(0, 'population')).toHaveText(figure(mine));
    expect((await cities().row(city.id)).population).toBe(mine);
  });
}

test('a row is added once its errors are mended, and deleted unless it has changed meanwhile', async ({ playground, page }) => {
  await playground.open({ search: 'Zzyzxville' });
  await playground.button('Add row').click();
  const form = page.getByRole('dialog');
  const input = (name: string) => form.getByRole('textbox', { name, exact: true });
  const add = () => playground.button('Add').click();
  const typed = { 'GeoNames ID': '7', City: 'Zzyzxville', Population: '-1', Location: '14 east' };
  for (const [name, text] of Object.entries(typed)) await input(name).fill(text);
  await form.getByRole('combobox', { name: 'Kind' }).selectOption('City or town');
  await form.getByRole('combobox', { name: 'Country' }).fill('sloven');
  await page.getByRole('option', { name: 'Slovenia' }).click();
  await add();
  await expect(form.getByRole('alert')).toContainText('Location is not a longitude and a latitude, or GeoJSON.');
  await input('Location').fill('14.5, -46');
  await add();
  await expect(input('Population')).toHaveAccessibleDescription('Use 0 or more.');
  await input('Population').fill('12');
  await add();
  await expect(playground.cell(0, 'population')).toHaveText('12');
  expect(await cities().row(7)).toMatchObject({ feature_code: 'PPL', location: { coordinates: [14.5, -46] } });

  const panel = page.getByRole('complementary', { name: 'Row' });
  await playground.button('Delete row').click();
  await cities().update(7, { population: 13 });
  await expect(panel.getByRole('group', { name: 'Population', exact: true })).toContainText('13');
  await playground.button('Delete').click();
  await expect(panel.getByRole('alert')).toContainText('changed');
  await playground.button('Delete row').click();
  await playground.button('Delete').click();
  await playground.expectCount(0);
});

test('markup in a cell stays text in both grids, on the map and in the panels', async ({ playground, page }) => {
  const markup = '<b class="planted">Tartu</b>';
  const city = await openCity(playground, 'ag-grid', 'Tartu', 'map');
  await cities().update(city.id, { name: markup });
  await page.reload();
  await expect(playground.cell(0, 'name')).toHaveText(markup);
  await expect(page.getByRole('status', { name: 'Rows in view' })).toHaveText('1 in view');
  await page.getByRole('region', { name: 'Map of the rows' }).click();
  await expect(page.locator('.maplibregl-popup')).toContainText(markup);
  for (const name of ['Row', 'Facets']) {
    await playground.button(name).click();
    if (name === 'Facets') await page.getByRole('group', { name: 'City', exact: true }).locator('summary').click();
    await expect(page.getByRole('complementary', { name })).toContainText(markup);
  }

  await playground.button('MUI X').click();
  await expect(page.locator('[role=gridcell][data-field="name"]')).toHaveText(markup);
  await cities().update(city.id, { name: 'Tartu' });
});
