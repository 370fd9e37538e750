import { openAgGrid } from '../harness/ag-grid';
import { test } from '../harness/twins';

test('AG Grid sorts and filters flat rows', { tag: '@locales' }, async ({ page }) => {
  const twins = await openAgGrid(page, { grid: 'people' });
  await twins.expectSame('Soren Rusk');

  await twins.both((grid) => grid.sortBy('name'));
  await twins.expectSame(/^ID.*\n\d+ \| {2}\|/);

  await twins.both(async (grid) => {
    await grid.openFilter('city');
    await grid.root.getByLabel('Filter Value').first().fill('paris');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Escape');
  });
  await twins.expectSame(/^.*(\n.*paris.*)+$/i);
});
