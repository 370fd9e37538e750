import { expect } from '@playwright/test';
import { bothGrids, served, test } from './harness/playground';

test('a link brings back the grid, the search, the sort, the page and the panel', async ({ playground, page }) => {
  await playground.open({ grid: 'countries' });
  await page.getByRole('link', { name: 'cities' }).click();
  await playground.button('MUI X').click();
  await playground.button('Inspector').click();
  await expect(page.locator('[data-rowindex="0"]')).toBeVisible();
  await page.keyboard.press('/');
  await page.keyboard.type('burg');
  const { rows, rowCount } = await served('cities').query({ search: 'burg', sort: [{ field: 'population' }], start: 100, limit: 1 });
  await playground.expectCount(rowCount!);
  await playground.header('Population').click();
  await playground.button('Go to next page').click();
  await expect(playground.cell(0, 'id')).toHaveText(String(rows[0]!.id));

  const link = page.url();
  await page.goto('about:blank');
  await page.goto(link);
  await expect(playground.cell(0, 'id')).toHaveText(String(rows[0]!.id));
  await expect(page.getByRole('searchbox', { name: 'Search' })).toHaveValue('burg');
  await expect(page.getByRole('complementary', { name: 'Inspector' })).toBeVisible();
  expect(page.url()).toBe(link);
});

test("a link brings back AG Grid's column filters, which a chip removes", async ({ playground, page }) => {
  await playground.open({ grid: 'countries' });
  const filter = page.getByRole('textbox', { name: 'Country Filter Input' });
  await filter.fill('guinea');
  await playground.expectCount(4);
  await page.reload();
  await expect(filter).toHaveValue('guinea');
  await playground.expectCount(4);
  await playground.chips.getByRole('button', { name: 'guinea' }).press('Delete');
  await playground.expectCount(252);
  await expect(filter).toHaveValue('');
});

for (const client of bothGrids) {
  test(`${client}: a damaged link says what is wrong, and the page recovers`, async ({ playground, page }) => {
    await page.goto(`/#grid=countries&client=${client}&sort=[{&where={"field":"nmae","op":"isNull"}`);
    await expect(page.getByRole('alert').filter({ hasText: 'its sort could not be used' })).toBeVisible();
    const refusal = page.getByRole('alert').filter({ hasText: "Did you mean 'name'" });
    await expect(refusal).toBeVisible();
    await playground.button('Clear all').click();
    await playground.expectCount(252);
    await expect(playground.cell(0, 'name')).toHaveText('Ascension Island');
    await expect(refusal).toBeHidden();
  });
}
