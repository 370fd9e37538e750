import { describe, expect, test, vi } from 'vitest';
import {
  agGridDatasource, createWindowLoader, dataTablesOptions, muiDataSource, primeSource, tanStackSource, type GridClient, type SourceOptions,
} from '../src/index.js';
import { change, connect, orders, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

interface Source {
  show(block: number): void;
  /** Loads that block, which is in view, again. */
  refresh(block: number): void;
}

const sources: Record<string, (grid: GridClient, options: SourceOptions & { query?: { staleSeconds: number } }) => Source> = {
  'a plain list'(grid, options) {
    const loader = createWindowLoader(grid, options);
    return { show: (block) => loader.show(block * 100, block * 100 + 10), refresh: () => loader.refresh() };
  },
  MUI(grid, options) {
    const source = muiDataSource(grid, options);
    const show = (page: number) => {
      const request = { start: page * 100, end: page * 100 + 99, paginationModel: { page, pageSize: 100 } };
      void source.getRows(request);
    };
    return { show, refresh: show };
  },
  'AG Grid'(grid, options) {
    const source = agGridDatasource(grid, options);
    const callbacks = { successCallback: vi.fn(), failCallback: vi.fn() };
    const show = (block: number) =>
      source.getRows({ startRow: block * 100, endRow: block * 100 + 100, sortModel: [], filterModel: {}, ...callbacks });
    return { show, refresh: show };
  },
  TanStack(grid, options) {
    const { sync, refresh } = tanStackSource(grid, orders, options);
    const show = (pageIndex: number) =>
      sync({ options: {}, getState: () => ({ pagination: { pageIndex, pageSize: 100 } }), getAllLeafColumns: () => [] });
    return { show, refresh };
  },
  Prime(grid, options) {
    const { load, refresh } = primeSource(grid, orders, options);
    return { show: (page) => load({ first: page * 100, rows: 100 }), refresh };
  },
  DataTables(grid, options) {
    const { ajax } = dataTablesOptions(grid, orders, options);
    let draw = 0;
    const show = (page: number) => ajax({ draw: ++draw, start: page * 100, length: 100 }, vi.fn());
    return { show, refresh: show };
  },
};

describe.each(Object.entries(sources))('%s', (_, create) => {
  function start(query?: { staleSeconds: number }) {
    const server = connect();
    const source = create(server.grid, { query, settleMilliseconds: 0 });
    async function staleSecondsOf(act: keyof Source, block: number, afterSeconds: number) {
      await pass(afterSeconds * 1000);
      source[act](block);
      await pass();
      const { body, answer } = server.last('POST');
      await answer({ rows: [], rowData: [], value: [], data: [], rowCount: 1000, hasMore: true });
      return body.staleSeconds;
    }

    return { ...server, staleSecondsOf };
  }

  test('a later block may be as stale as its scroll is old, up to an hour', async () => {
    const { staleSecondsOf } = start();
    expect(await staleSecondsOf('show', 0, 9)).toBeUndefined();
    expect(await staleSecondsOf('show', 1, 2.5)).toBe(2.5);
    expect(await staleSecondsOf('show', 7, 4)).toBe(6.5);
    expect(await staleSecondsOf('show', 8, 5000)).toBe(3600);
  });

  test('a refresh, an event and a write each start the scroll again', async () => {
    const { grid, last, staleSecondsOf } = start();
    grid.subscribe(vi.fn());
    await pass();
    await last('/events').stream(': listening\n\n');
    await staleSecondsOf('show', 0, 0);
    expect([await staleSecondsOf('refresh', 0, 5), await staleSecondsOf('show', 1, 1)]).toEqual([undefined, 1]);

    await last('/events').stream(change);
    expect([await staleSecondsOf('show', 2, 5), await staleSecondsOf('show', 3, 2)]).toEqual([undefined, 2]);

    void grid.delete(1);
    await pass();
    await last('DELETE').answer(null, 204);
    expect([await staleSecondsOf('show', 4, 5), await staleSecondsOf('show', 5, 3)]).toEqual([undefined, 3]);
  });

  test("the application's own staleSeconds stands", async () => {
    const { staleSecondsOf } = start({ staleSeconds: 0 });
    expect([await staleSecondsOf('show', 0, 0), await staleSecondsOf('show', 1, 5)]).toEqual([0, 0]);
  });
});

test('another sort and each open group are scrolls of their own', async () => {
  const { grid, last } = connect();
  const source = muiDataSource(grid, { settleMilliseconds: 0 });
  const sent = [];
  const sortModel = [{ field: 'name', sort: 'asc' }];
  const groupKeys = ['a'];
  for (const request of [{ start: 0 }, { start: 0, groupKeys }, { start: 9, groupKeys }, { start: 9 }, { start: 18, sortModel }]) {
    void source.getRows(request);
    await pass();
    sent.push(last().body.staleSeconds);
    await last().answer({ rows: [] });
    await pass(1000);
  }

  expect(sent).toEqual([undefined, undefined, 1, 3, undefined]);
});

test('a stream resumes from its last id without a reset, until an event has none', async () => {
  const { grid, last } = connect();
  const onEvent = vi.fn<(event: { type: string }) => void>();
  async function reconnect() {
    await last().stream(null);
    await pass(8000);
    await last().stream(': listening\n\n');
    return [last().headers['Last-Event-ID'], onEvent.mock.calls.map(([{ type }]) => type).join()];
  }

  grid.subscribe(onEvent);
  await pass();
  await last().stream('id: first\n\n: heartbeat\n\n');
  expect(await reconnect()).toEqual(['first', '']);
  await last().stream(`${change.trim()}\nid: second\n\nevent: change\nid: cut off\n`);
  expect(await reconnect()).toEqual(['second', 'change']);
  await last().stream(change);
  expect(await reconnect()).toEqual([undefined, 'change,change,reset']);
});

test('locate sends the key with the query, and gives the index or null', async () => {
  const { grid, last } = connect({ timeZone: 'UTC' });
  for (const index of [0, null]) {
    const located = grid.locate(7, { search: 'a' });
    await pass();
    expect([last().route, last().body]).toEqual(['POST /locate', { key: 7, search: 'a', timeZone: 'UTC' }]);
    await last().answer({ index });
    expect(await located).toBe(index);
  }
});
