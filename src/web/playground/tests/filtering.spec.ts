import { fileURLToPath } from 'node:url';
import type { Row } from '@gridapi/client';
import { expect, type Page } from '@playwright/test';
import { build, type Rolldown } from 'vite';
import type { ClientSideGrids, GridRequest } from './harness/client-side-grids';
import { countOf, served, test, type Playground } from './harness/playground';

const where = { field: 'country', op: 'eq', value: 'PT' } as const;
let reference: string;

test.beforeAll(async () => {
  const entry = fileURLToPath(new URL('harness/client-side-grids.tsx', import.meta.url));
  const [bundle] = (await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    build: { write: false, minify: false, lib: { entry, formats: ['iife'], name: 'reference' } },
  })) as Rolldown.RolldownOutput[];
  reference = bundle!.output[0].code;
});

/** Sorts by a click, then compares the rows that the page gets and shows with those of the same grid on its own. */
async function expectClientSideRows(playground: Playground, client: keyof ClientSideGrids): Promise<void> {
  const { page } = playground;
  const sorted = page.waitForResponse((reply) => reply.url().endsWith(`/${client}`) && reply.request().postData()!.includes('"asc"'));
  await playground.header('Population').click();
  const request = (await sorted).request().postDataJSON() as GridRequest;
  const reply = (await (await sorted).json()) as { rows?: Row[]; rowData?: Row[] };

  const { rows } = await served('cities').query({ filter: where, fields: ['name', 'population'], limit: 10_000 });
  const expected = await listClientSide(await page.context().newPage(), client, rows, request);
  expect(expected.length).toBeGreaterThan(10);
  expect(expected.length).toBeLessThan(rows.length);
  expect((reply.rows ?? reply.rowData)?.map((row) => row.id)).toEqual(expected);
  await playground.expectCount(expected.length);
  for (const [place, id] of expected.slice(0, 10).entries()) await expect(playground.cell(place, 'id')).toHaveText(String(id));
}

async function listClientSide(blank: Page, client: keyof ClientSideGrids, rows: Row[], request: GridRequest): Promise<unknown[]> {
  await blank.addScriptTag({ content: reference });
  const ids = await blank.evaluate(
    (given) => (window as unknown as { clientSideGrids: ClientSideGrids }).clientSideGrids[given.client](given.rows, given.request),
    { client, rows, request },
  );
  await blank.close();
  return ids;
}

test('AG Grid filters and sorts as it does client-side', async ({ playground, page }) => {
  await playground.open({ where });
  await page.getByRole('textbox', { name: 'City Filter Input' }).fill('SÃO');
  await expect(playground.chips).toContainText('SÃO');
  await page.getByRole('spinbutton', { name: 'Population Filter Input' }).fill('3000');
  await expect(playground.chips).toContainText('population = 3000');
  await page.locator('.ag-floating-filter[col-id="population"]').getByLabel('Open Filter Menu').click();
  await page.getByRole('combobox', { name: 'Filtering operator' }).first().click();
  await page.getByRole('option', { name: 'Greater than', exact: true }).click();
  await expect(playground.chips).toContainText('population > 3000');
  await page.keyboard.press('Escape');
  await expectClientSideRows(playground, 'ag-grid');
});

test('MUI filters and sorts as it does client-side, and its filter outlasts a switch', async ({ playground, page }) => {
  await playground.open({ where, client: 'mui' });
  await playground.header('City').hover();
  await playground.button('City column menu').click();
  await page.getByRole('menuitem', { name: 'Filter' }).click();
  await page.getByPlaceholder('Filter value').fill('SÃO');
  await expect(playground.chips).toContainText('SÃO');
  await page.getByRole('heading', { name: 'cities' }).click();
  await expectClientSideRows(playground, 'mui');

  await playground.button('AG Grid').click();
  await expect(page.locator('[row-index="0"] [col-id="name"]')).toContainText('São');
  await playground.expectCount(await countOf('cities', "country = 'PT' AND name CONTAINS 'são'"));
});
