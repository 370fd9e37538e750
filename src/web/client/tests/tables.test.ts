import { expect, test, vi } from 'vitest';
import { dataTablesColumns, dataTablesOptions, materialReactTableSource, primeSource, tanStackSource } from '../src/index.js';
import { connect, field, gridOf, orders, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

const problem = { code: 'invalid_request', detail: 'No such field.' };

function tableOf(state: object, columnDef: object = {}) {
  return { options: {}, getState: () => state, getAllLeafColumns: () => [{ id: 'name', columnDef }], setPageIndex: vi.fn() };
}

test('a repeated state is sent once, and a new one cancels the request before it', async () => {
  const { grid, requests, last } = connect();
  const source = tanStackSource(grid, orders);
  source.sync(tableOf({ globalFilter: 'a' }));
  source.sync(tableOf({ globalFilter: 'a' }));
  await pass();
  source.sync(tableOf({ globalFilter: 'ab' }));
  await pass();
  await last('/tanstack').answer({ rows: [{ _id: '1', day: '2024-05-01' }], rowCount: 7 });

  expect(requests.map(({ signal }) => signal?.aborted)).toEqual([true, false]);
  expect(source.getSnapshot()).toMatchObject({ data: [{ day: new Date(2024, 4, 1) }], rowCount: 7 });
  expect(source.getSnapshot()).toBe(source.getSnapshot());

  source.refresh();
  await pass();
  expect(requests).toHaveLength(3);
});

test('a new filter returns to the first page, unless the state has moved to another', () => {
  const source = tanStackSource(connect().grid, orders);
  const tables = [[3, 'a'], [3, 'b'], [5, 'c']].map(([pageIndex, globalFilter]) => tableOf({ pagination: { pageIndex }, globalFilter }));
  tables.forEach(source.sync);

  expect(tables.map((table) => table.setPageIndex.mock.calls)).toEqual([[], [[0]], []]);
});

test("a column's filter function is sent by name, and Material React Table's equals ignores case", async () => {
  const { grid, last } = connect();
  const state = { columnFilters: [{ id: 'name', value: ' Ann ' }] };
  expect(() => tanStackSource(grid, orders).sync(tableOf(state, { filterFn: () => true }))).toThrow("the column 'name' is a function");

  materialReactTableSource(grid, orders).sync(tableOf({ ...state, columnFilterFns: { name: 'equals' } }, { filterFn: () => true }));
  await pass();
  expect(last().body.columnFilters).toEqual([{ id: 'name', value: 'Ann', filterFn: 'equalsString' }]);
});

test('a failure is reported, and does not leave the rows of the filter before it', async () => {
  const { grid, last } = connect();
  const onError = vi.fn();
  const source = primeSource(grid, orders, { onError, query: { filter: 'id > 0' } });
  source.subscribe(vi.fn());
  await pass();
  await last('/prime').answer({ value: [{ _id: '1' }], totalRecords: 1 });
  source.load({ sortField: 'nome', originalEvent: {} });
  await pass();
  await last('/prime').answer(problem, 400);

  expect(last().body).toMatchObject({ first: 0, rows: 10, sortField: 'nome', filter: 'id > 0' });
  expect(last().body).not.toHaveProperty('originalEvent');
  expect(source.getSnapshot()).toMatchObject({ value: [], loading: false });
  expect(onError.mock.calls).toMatchObject([[{ message: problem.detail }]]);
});

test("DataTables is given the server's message after a failure", async () => {
  const { grid, last } = connect();
  const draw = vi.fn();
  dataTablesOptions(grid, orders).ajax({ draw: 4 }, draw);
  await pass();
  await last('/datatables').answer(problem, 400);

  expect(draw.mock.calls).toEqual([[{ draw: 4, recordsTotal: 0, recordsFiltered: 0, data: [], error: problem.detail }]]);
});

test("DataTables' columns escape titles, JSON and the dots in names", () => {
  const [column] = dataTablesColumns(gridOf(field('team.doc', 'json', { label: '<i>' })));

  expect(column).toMatchObject({ data: 'team\\.doc', title: '&lt;i&gt;' });
  expect(column?.render(['<b>'])).toBe('[&quot;&lt;b&gt;&quot;]');
});
