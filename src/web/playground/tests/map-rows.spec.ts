import { expect, type Page } from '@playwright/test';
import { bothGrids, countOf, served, test } from './harness/playground';

const mapOf = (page: Page) => page.getByRole('region', { name: 'Map of the rows' });
const inView = (page: Page) => page.getByRole('status', { name: 'Rows in view' });
const rowsInView = (rows: number) => `${rows.toLocaleString('en-US')} in view`;
const isIn = (country: string) => ({ field: 'country', op: 'eq', value: country }) as const;

test("the map shows every row of the grid's filter, and follows it", async ({ playground, page }) => {
  await playground.open({ panel: 'map', where: isIn('IT') });
  await expect(inView(page)).toHaveText(rowsInView(await countOf('cities', isIn('IT'))));

  await page.getByRole('searchbox', { name: 'Search' }).fill('castel');
  const { rowCount } = await served('cities').query({ filter: isIn('IT'), search: 'castel', limit: 1 });
  await expect(inView(page)).toHaveText(rowsInView(rowCount!));
});

for (const client of bothGrids) {
  test(`"nearest to here" lists rows, and ${client} scrolls to the one that is chosen`, async ({ playground, page }) => {
    await playground.open({ client, panel: 'map', where: isIn('IT'), sort: [{ field: 'name' }] });
    await expect(inView(page)).toHaveText(rowsInView(await countOf('cities', isIn('IT'))));
    await playground.button('Nearest to here').click();
    await mapOf(page).click();

    const nearest = page.getByRole('list', { name: 'Nearest rows' }).getByRole('listitem');
    await expect(nearest).toHaveCount(5);
    await expect(nearest.first()).toContainText(/\d k?m$/);
    const name = await nearest.first().getByRole('button').innerText();
    await nearest.first().getByRole('button').click();

    await expect(page.getByRole('row', { selected: true }).getByText(name, { exact: true })).toBeInViewport();
  });
}

test('a click selects a row, and a picked point goes into a new one', async ({ playground, page }) => {
  await playground.open({ panel: 'map', search: 'Provideniya' });
  await expect(inView(page)).toHaveText(rowsInView(1));
  await mapOf(page).click();
  await expect(page.getByRole('row', { selected: true })).toContainText('Provideniya');
  await expect(page.locator('.maplibregl-popup')).toContainText('Provideniya');

  await playground.button('New row here').click();
  await mapOf(page).click({ position: { x: 100, y: 40 } });
  await expect(page.getByRole('dialog').getByLabel('Location')).toHaveValue(/^-17[34]\.\d+, 6[45]\.\d+$/);
});
