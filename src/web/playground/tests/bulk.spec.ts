import { expect, type Page } from '@playwright/test';
import { countOf, test } from './harness/playground';

const header = 'GeoNames ID;City;Country;Kind;Population;Location';
const place = '"{""type"":""Point"",""coordinates"":[1.5,42.5]}"';
const town = (id: number, population: string) => `${id};Importville;AD;PPL;${population};${place}`;

async function drop(page: Page, name: string, lines: string[]): Promise<void> {
  const dataTransfer = await page.evaluateHandle(([fileName, text]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], fileName));
    return transfer;
  }, [name, lines.join('\r\n')] as const);
  await page.locator('.rows').dispatchEvent('drop', { dataTransfer });
}

test('a dropped file is previewed and imported, and its rows are then changed and deleted together', async ({ playground, page }) => {
  const dialog = page.getByRole('dialog');
  await playground.open({ grid: 'cities', where: { field: 'name', op: 'eq', value: 'Importville' } });

  await drop(page, 'bad.csv', [header, town(1, '-5'), town(2, '1.200')]);
  await expect(dialog.getByRole('row')).toHaveText([/Line/, /2PopulationUse 0 or more/, /3Population.*ambiguous/]);
  await expect(playground.button('Import')).toBeDisabled();

  await drop(page, 'towns.csv', [header, town(1, '5'), town(2, '1.200')]);
  await dialog.getByLabel('Locale').selectOption('de-DE');
  await expect(dialog.getByRole('status')).toHaveText('This adds 2 rows, changes 0 rows and leaves 0 rows unchanged.');
  await playground.button('Import 2 rows').click();
  await playground.expectCount(2);

  await playground.button('Many rows').click();
  await page.getByRole('menuitem', { name: 'Edit matching rows' }).click();
  await dialog.getByRole('combobox').first().selectOption('population');
  await dialog.getByRole('textbox').fill('-1');
  await playground.button('Change 2 rows').click();
  await expect(dialog).toContainText('Use 0 or more.');
  await dialog.getByRole('textbox').fill('77');
  await playground.button('Change 2 rows').click();
  await expect(playground.cell(1, 'population')).toHaveText('77');

  await playground.button('Many rows').click();
  await page.getByRole('menuitem', { name: 'Delete matching rows' }).click();
  await playground.button('Delete 2 rows').click();
  await playground.expectCount(0);
  expect(await countOf('cities', "name = 'Importville'")).toBe(0);
});
