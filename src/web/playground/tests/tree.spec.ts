import { expect } from '@playwright/test';
import { test } from './harness/playground';

test('a tree opens a level at a time, opens itself down to a few matches, and can be shown flat', async ({ playground, page }) => {
  await playground.open({ grid: 'places' });
  const level = (depth: number) => page.getByRole('treegrid').locator(`[aria-level="${depth}"]`);
  await expect(level(1)).toHaveCount(7);
  await level(1).getByText('Europe').click();
  await level(2).getByText('Belgium').click();
  await expect(level(3)).toHaveCount(100);
  await playground.button('More rows').click();
  await expect(level(3)).toHaveCount(200);

  await page.getByRole('searchbox', { name: 'Search' }).fill('Ouagadougou');
  await expect(page.getByRole('treegrid').locator('[aria-level]')).toHaveText([/^Africa/, /^Burkina Faso/, /^Ouagadougou/]);
  await playground.expectCount(1);

  await playground.button('AG Grid').click();
  await expect(playground.cell(0, 'parent_id.name')).toHaveText('Burkina Faso');
});
