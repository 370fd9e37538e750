import { expect, test, vi } from 'vitest';
import { agGridDatasource, agGridOptions, agGridServerSideOptions, type AgGridSourceOptions, type Row } from '../src/index.js';
import { change, connect, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

function start(options: AgGridSourceOptions = {}, concurrency = -1) {
  const server = connect();
  const source = agGridDatasource(server.grid, options);
  const view = new EventTarget();
  let top = 0;
  const api = {
    getGridOption: () => concurrency,
    getFirstDisplayedRowIndex: () => top,
    getLastDisplayedRowIndex: () => top + 20,
    addEventListener: view.addEventListener.bind(view),
    removeEventListener: view.removeEventListener.bind(view),
    refreshInfiniteCache: vi.fn(),
    isDestroyed: () => false,
  };
  function scroll(row: number) {
    top = row;
    view.dispatchEvent(new Event('viewportChanged'));
  }

  function ask(startRow: number, filterModel = {}) {
    const block = { api, startRow, endRow: startRow + 100, sortModel: [], filterModel, successCallback: vi.fn(), failCallback: vi.fn() };
    scroll(startRow);
    source.getRows(block);
    return block;
  }

  return { ...server, source, api, scroll, ask };
}

test('a drag loads only its end, and a block that it left loads on coming back', async () => {
  const { ask, scroll, requests, last } = start();
  const first = ask(0);
  for (let row = 1000; row <= 50_000; row += 1000) {
    await pass(16);
    ask(row);
  }

  await pass(150);
  expect(requests.map(({ body, signal }) => [body.startRow, signal?.aborted])).toEqual([[0, true], [50_000, false]]);
  scroll(0);
  await pass();
  await last().answer({ rowData: [{ day: '2024-03-10' }], rowCount: 60_000 });
  expect(first.successCallback.mock.calls).toEqual([[[{ day: new Date(2024, 2, 10) }], 60_000]]);
  expect(first.failCallback).not.toHaveBeenCalled();
});

test('where the grid limits its requests, none is held back', async () => {
  const { ask, requests } = start({}, 2);
  ask(0);
  ask(5000);
  await pass();
  expect(requests.map(({ body }) => body.startRow)).toEqual([0, 5000]);
});

test('a new filter cancels the old blocks and frees their places; only a real failure is reported', async () => {
  const onError = vi.fn();
  const { ask, requests, last } = start({ onError }, 2);
  const old = ask(100);
  await pass(200);
  const filtered = ask(0, { name: { type: 'blank' } });
  await pass();
  await last().answer({ code: 'timeout', detail: 'Slow.' }, 504);
  expect([requests[0]?.signal?.aborted, old.failCallback.mock.calls.length, filtered.failCallback.mock.calls.length]).toEqual([true, 1, 1]);
  expect(onError.mock.calls).toMatchObject([[{ code: 'timeout' }]]);
});

test('a live grid refreshes until it is destroyed', async () => {
  const { ask, api, last, source } = start({ live: true });
  ask(0);
  await pass();
  await last('ag-grid').answer({ rowData: [], rowCount: 0 });
  await last('events').stream(change);
  await pass(250);
  await last('events').stream(change);
  source.destroy();
  await pass(250);
  expect([api.refreshInfiniteCache.mock.calls.length, last('events').signal?.aborted]).toEqual([1, true]);
});

test('the server-side model loads its levels side by side, and refreshes each', async () => {
  const { grid, requests, last } = connect();
  const { serverSideDatasource } = agGridServerSideOptions(grid, { live: true, treeData: true });
  const [api, success] = [{ refreshServerSide: vi.fn() }, vi.fn()];
  for (const groupKeys of [[], ['7']]) {
    serverSideDatasource.getRows({ api, request: { groupKeys }, parentNode: { getRoute: () => groupKeys }, success, fail: vi.fn() });
  }

  await pass();
  for (const { body, answer } of requests.slice(1)) await answer({ rowData: [body], rowCount: 1 });
  await last('events').stream(change);
  await pass(250);
  expect(success.mock.calls).toMatchObject([[{ rowData: [{ groupKeys: [], treeData: true }] }], [{ rowData: [{ groupKeys: ['7'] }] }]]);
  expect(api.refreshServerSide.mock.calls).toEqual([[{ route: [], purge: false }], [{ route: ['7'], purge: false }]]);
});

function editRow(data: Row) {
  const server = connect();
  const onError = vi.fn();
  const { onCellEditRequest } = agGridOptions(server.grid, { onError });
  const node = { data, setData: (row: Row) => void (node.data = row) };
  const edit = (field: string, newValue: unknown) => onCellEditRequest({ data, node, colDef: { field }, newValue });
  return { ...server, onError, node, edit };
}

test('quick edits of a row are saved in turn, each with the latest version', async () => {
  const { edit, node, requests, last } = editRow({ _id: '1', id: 1, name: 'a', paid: new Date(1500), _version: '1' });
  edit('paid', new Date(1000));
  edit('name', 'b');
  await pass();
  edit('day', new Date(2024, 2, 10));
  await pass();
  await last().answer({ name: 'b', _version: '2' });
  await last().answer({ day: '2024-03-10', _version: '3' });
  expect(requests.map(({ body }) => body)).toEqual([{ name: 'b', _version: '1' }, { day: '2024-03-10', _version: '2' }]);
  expect(node.data).toEqual({ _id: '1', id: 1, name: 'b', paid: new Date(1500), day: new Date(2024, 2, 10), _version: '3' });
});

test('a paste into a row that is still loading stores nothing', async () => {
  const { grid, requests } = connect();
  const onError = vi.fn();
  const { onCellEditRequest } = agGridOptions(grid, { onError });
  for (const data of [{ _id: '1', id: 1 }, undefined]) {
    onCellEditRequest({ data, node: { data, setData: vi.fn() }, colDef: { field: 'name' }, newValue: 'b' });
  }

  await pass();
  expect(requests).toEqual([]);
  expect(String(onError.mock.calls)).toContain('still loading');
});

test('a conflict shows the row as it is, and is reported', async () => {
  const { edit, node, onError, last } = editRow({ _id: '1', id: 1, name: 'a', _version: '1' });
  edit('name', 'mine');
  await pass();
  await last().answer({ code: 'conflict', detail: 'Changed.', current: { name: 'theirs', _version: '2' } }, 409);
  expect(node.data).toEqual({ _id: '1', id: 1, name: 'theirs', _version: '2' });
  expect(onError.mock.calls).toMatchObject([[{ code: 'conflict' }]]);
});
