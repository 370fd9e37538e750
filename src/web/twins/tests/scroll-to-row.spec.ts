import { expect, type Page } from '@playwright/test';
import { openAgGrid } from '../harness/ag-grid';
import { openMui } from '../harness/mui';
import { test, type Pane } from '../harness/twins';

/** Scrolls the server-side grid to rows that are far apart, and finds each where the client-side grid has it. */
async function expectToReachRows(page: Page, server: Pane) {
  const ids = await page.evaluate<number[]>('clientIds()');
  expect(ids.length).toBeGreaterThan(500);
  await expect(server.cell(0, 'word')).toHaveText('word 1500');
  for (const index of [470, 130]) {
    expect(await page.evaluate(`scrollToRow(${ids[index]})`)).toBe(index);
    await expect(server.root.getByText(`word ${String(ids[index]).padStart(4, '0')}`)).toBeInViewport();
  }

  expect(await page.evaluate('scrollToRow(2)')).toBeNull();
}

for (const lazyLoading of [false, true]) {
  test(`MUI scrolls to a row ${lazyLoading ? 'with lazy loading' : 'on another page'}`, async ({ page }) => {
    const initialState = {
      sorting: { sortModel: [{ field: 'word', sort: 'desc' as const }] },
      filter: { filterModel: { items: [{ field: 'word', operator: 'contains', value: '1' }] } },
    };
    const twins = await openMui(page, { grid: 'words', source: { lazyLoading }, props: { initialState } });
    await expect(twins.client.cell(0, 'word')).toHaveText('word 1500');
    await expectToReachRows(page, twins.server);
  });
}

for (const infinite of [false, true]) {
  for (const count of ['exact', 'none'] as const) {
    test(`AG Grid's ${infinite ? 'infinite' : 'server-side'} model scrolls to a row with the count '${count}'`, async ({ page }) => {
      const initialState = {
        sort: { sortModel: [{ colId: 'word', sort: 'desc' as const }] },
        filter: { filterModel: { word: { filterType: 'text', type: 'contains', filter: '1' } } },
      };
      const twins = await openAgGrid(page, { grid: 'words', infinite, source: { query: { count } }, options: { initialState } });
      await expect(twins.client.cell(0, 'word')).toHaveText('word 1500');
      await expectToReachRows(page, twins.server);
    });
  }
}
