import { expect, test, vi } from 'vitest';
import { agGridBulk, agGridServerSideDatasource, muiBulk, type GridApiError } from '../src/index.js';
import { connect, outcome, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

const filterModel = { name: { filterType: 'text', type: 'contains', filter: 'a' } };

const agGrid = (selection: object) => ({
  getGridOption: (name: string) => ({ rowSelection: { mode: 'multiRow' }, rowModelType: 'serverSide' })[name],
  getColumnState: () => [],
  getFilterModel: () => filterModel,
  getAdvancedFilterModel: () => null,
  getServerSideSelectionState: () => selection,
  getSelectedNodes: () => [],
});

const mui = (type: string, ids: number[]) => ({
  current: {
    state: { filter: { filterModel: { items: [] } }, sorting: { sortModel: [] }, rowSelection: { type, ids: new Set(ids) } },
    getVisibleColumns: () => [],
    getAllColumns: () => [],
  },
}) as unknown as Parameters<typeof muiBulk>[1];

test('all rows but some are counted, confirmed, and then changed under that count', async () => {
  const { grid, last } = connect({ timeZone: 'Europe/Paris' });
  const confirm = vi.fn(() => true);
  const done = agGridBulk(grid, agGrid({ selectAll: true, toggledNodes: ['7'] }), { action: 'update', values: { name: 'b' }, confirm });
  await pass();
  const edit = { action: 'update', values: { name: 'b' }, filterModel, exceptKeys: ['7'], all: true, timeZone: 'Europe/Paris' };
  expect(last()).toMatchObject({ route: 'POST /bulk?dryRun=true', body: edit });
  await last().answer({ count: 1200 });
  expect(confirm).toHaveBeenCalledWith(1200);
  expect(last()).toMatchObject({ route: 'POST /bulk', body: { ...edit, expect: 1200 } });
  await last().answer({ count: 1200 });
  expect(await done).toBe(1200);
});

test('no selection changes nothing, and neither does a declined one', async () => {
  const { grid, last, requests } = connect();
  expect(await agGridBulk(grid, agGrid({ selectAll: false, toggledNodes: [] }), { action: 'delete', confirm: () => true })).toBe(0);
  expect(await muiBulk(grid, mui('include', []), { action: 'delete', confirm: () => true })).toBe(0);
  const declined = muiBulk(grid, mui('exclude', []), { action: 'delete', confirm: () => false });
  await pass();
  expect(last().body).toMatchObject({ exceptKeys: [], all: true });
  await last().answer({ count: 3 });
  expect([await declined, requests.length]).toEqual([0, 1]);
});

test('groups that are filtered by their aggregates give no bulk edit, which would reach hidden rows', async () => {
  const { grid, last, requests } = connect();
  const edit = { action: 'delete', confirm: () => true } as const;
  const muiGrid = mui('exclude', []);
  const filter = { filterModel: { items: [{ field: 'name' }] } };
  Object.assign(muiGrid.current?.state ?? {}, { filter, rowGrouping: { model: ['day'] }, aggregation: { model: { name: 'size' } } });
  const datasource = agGridServerSideDatasource(grid, { query: { groupAggFiltering: true } });
  const plain = agGrid({ selectAll: true });
  const grouped = {
    ...plain,
    getGridOption: (name: string) => (name === 'serverSideDatasource' ? datasource : plain.getGridOption(name)),
    getColumnState: () => [{ colId: 'day', rowGroup: true }, { colId: 'name', aggFunc: 'count' }],
  };

  await expect(agGridBulk(grid, grouped, edit)).rejects.toThrow('filtered by their aggregates');
  for (const query of [{ having: '_count > 1' }, { groupAggFiltering: true }]) {
    await expect(muiBulk(grid, muiGrid, { ...edit, query })).rejects.toThrow('filtered by their aggregates');
  }

  expect(requests).toEqual([]);
  void muiBulk(grid, muiGrid, edit);
  await pass();
  expect(last().body).toMatchObject(filter);
});

test('a conflict has the number of rows that match now', async () => {
  const { grid, last } = connect();
  const refused = outcome(grid.bulk({ action: 'delete', keys: [1, 2], expect: 2 }));
  await pass();
  await last().answer({ code: 'conflict', detail: 'Look again.', count: 1 }, 409);
  expect((await refused as GridApiError).count).toBe(1);
});

test('a file goes as it is, with the type that its name implies', async () => {
  const file = new File(['id\n1'], 'Orders.TSV');
  const fetch = vi.fn(() => Promise.resolve(Response.json({ inserted: 1, updated: 0, unchanged: 0 })));
  const { grid } = connect({ fetch, timeZone: 'UTC' });
  expect((await grid.import(file, { mode: 'upsert', locale: 'de-DE', dryRun: true })).inserted).toBe(1);
  expect(fetch).toHaveBeenCalledWith(
    '/api/v1/grids/orders/import?mode=upsert&locale=de-DE&dryRun=true&timeZone=UTC',
    expect.objectContaining({ body: file, headers: { 'Content-Type': 'text/csv' } }));
});
