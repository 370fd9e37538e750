import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import type { Polygon } from 'geojson';
import { fromAddress } from '../src/state/address';
import { countOf, served, test } from './harness/playground';

const andorra = fileURLToPath(new URL('../../../GridApi.Server/Demo/Data/andorra.geojson', import.meta.url));

test('a drawn area filters the rows, which show as points', async ({ playground, page }) => {
  await playground.open({ panel: 'map', area: { name: 'Ireland' } });
  const map = page.getByRole('region', { name: 'Map of the rows' });
  const inView = page.getByRole('status', { name: 'Rows in view' });
  await expect(inView).toHaveText(`${(await playground.count.innerText()).split(' ')[0]} in view`);
  await playground.button('Draw an area').click();
  const { x, y, width, height } = (await map.boundingBox())!;
  const corners = [[-60, -60], [60, -60], [60, 60], [-60, 60], [-60, -60]] as const;
  for (const [right, down] of corners) await page.mouse.click(x + width / 2 + right, y + height / 2 + down);
  await expect(playground.chips).toContainText('Area: drawn shape');

  // The box's rows are found here, without the server's geometry.
  const [[west, north], , [east, south]] = (fromAddress(new URL(page.url()).hash).view.area?.shape as Polygon).coordinates[0] as Corners;
  const inside = (await served('cities').query({ filter: "country = 'IE'", limit: 10_000 })).rows.filter((row) => {
    const [longitude, latitude] = (row.location as { coordinates: Corner }).coordinates;
    return longitude >= west && longitude <= east && latitude >= south && latitude <= north;
  });
  expect(inside.length).toBeGreaterThan(5);
  await playground.expectCount(inside.length);
  await expect(inView).toHaveText(`${inside.length} in view`);
});

type Corner = [number, number];
type Corners = [Corner, Corner, Corner];

test('a country or a dropped file filters the rows, and a wrong file does not', async ({ playground, page }) => {
  await playground.open({ panel: 'map' });
  const map = page.getByRole('region', { name: 'Map of the rows' });
  const drop = async (name: string, text: string) => map.dispatchEvent('drop', {
    dataTransfer: await page.evaluateHandle((file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    }, { name, text }),
  });

  await page.locator('input[type=file]').setInputFiles(andorra);
  await playground.expectCount(await countOf('cities', { area: JSON.parse(await readFile(andorra, 'utf8')) as object }));
  await drop('wrong.geojson', '{"type": "Point", "coordinates": [10, 120]}');
  await expect(page.getByRole('alert')).toContainText(/wrong\.geojson cannot be used.*swapped/);
  await expect(playground.chips).toContainText('andorra.geojson');

  await drop('mongolia.geojson', '{"type": "Point", "coordinates": [103, 46.8]}');
  await expect(page.getByText('No rows match')).toBeVisible();
  await expect(page.getByRole('status', { name: 'Rows in view' })).toHaveText('0 in view');
  await map.click();
  await expect(playground.chips).toContainText('Area: Mongolia');
  await expect(playground.cell(0, 'country.name')).toHaveText('Mongolia');

  // Its outline crosses the 180th meridian.
  await page.getByRole('combobox', { name: 'Country' }).selectOption('Russia');
  await page.getByRole('searchbox', { name: 'Search' }).fill('Provideniya');
  await playground.expectCount(1);
  await expect(playground.cell(0, 'location')).toContainText('-173');
});
