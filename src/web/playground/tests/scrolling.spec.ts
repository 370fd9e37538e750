import { expect } from '@playwright/test';
import { served, test } from './harness/playground';

test('dragging the scrollbar reaches the last of the cities in a few requests', async ({ playground, page }) => {
  await page.clock.install();
  await playground.open();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('cities');
  await playground.expectCount(135_233);
  const scrollbar = page.locator('.ag-body-vertical-scroll-viewport');
  await expect.poll(() => scrollbar.evaluate((element) => element.scrollHeight)).toBeGreaterThan(4_000_000);
  const starts: number[] = [];
  page.on('request', (request) => {
    if (request.url().endsWith('/ag-grid')) starts.push((request.postDataJSON() as { startRow: number }).startRow);
  });

  // The page's clock moves only with the mouse, so the drag is as quick on a slow machine as on a fast one.
  await page.clock.pauseAt(Date.now() + 3_600_000);
  // While its columns settle the grid may show a horizontal bar, which shortens this one. And only a painted thumb can be grabbed.
  await expect.poll(async () => {
    const before = await page.screenshot();
    await page.clock.runFor(1000);
    return before.equals(await page.screenshot());
  }).toBe(true);
  const { x, y, width, height } = (await scrollbar.boundingBox())!;
  const [steps, belowArrow] = [30, 24];
  const stops = new Set<number>();
  await page.mouse.move(x + width / 2, y + belowArrow);
  await page.mouse.down();
  for (let step = 1; step <= steps; step++) {
    const before = await scrollbar.evaluate((element) => element.scrollTop);
    await page.mouse.move(x + width / 2, y + belowArrow + ((height - 2 * belowArrow) * step) / steps);
    await expect.poll(() => scrollbar.evaluate((element) => element.scrollTop)).toBeGreaterThan(before);
    await page.clock.runFor(32);
    stops.add(await page.evaluate(() => Number(document.querySelector('[row-index]')?.getAttribute('row-index'))));
  }

  await page.mouse.move(x + width / 2, y + height);
  await expect.poll(() => scrollbar.evaluate((bar) => bar.scrollHeight - bar.clientHeight - bar.scrollTop)).toBeLessThan(1);
  await page.mouse.up();
  await page.clock.resume();
  const [last] = (await served('cities').query({ sort: [{ field: 'population' }], limit: 1 })).rows;
  await expect(playground.cell(135_232, 'id')).toHaveText(String(last!.id));
  await expect(playground.cell(135_232, 'name')).toBeInViewport();
  expect(stops.size).toBeGreaterThan(steps / 2);
  expect(starts).toContain(135_200);
  expect(starts.length).toBeLessThanOrEqual(5);
});
