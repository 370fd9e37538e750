import { expect, test, vi } from 'vitest';
import { decodeRows, muiDataSource } from '../src/index.js';
import { change, connect, orders, outcome, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

const page = (number: number) => ({ start: number * 10, end: number * 10 + 9, paginationModel: { page: number, pageSize: 10 } });

test('rows come with Dates, and the hooks read groups and trees', async () => {
  const { grid, last } = connect({ timeZone: 'UTC' });
  const source = muiDataSource(grid, { query: () => ({ search: 'x' }) });
  const reply = source.getRows(page(0));
  await pass();
  await last().answer({ rows: [{ day: '2024-03-10' }], aggregateRow: { day: '2024-03-11' } });
  expect(last().body).toEqual({ ...page(0), search: 'x', treeData: false, timeZone: 'UTC' });
  expect(await reply).toEqual({ rows: [{ day: new Date(2024, 2, 10) }], aggregateRow: { day: new Date(2024, 2, 11) } });
  expect([{ _id: 'group:["a"]', _key: 'a' }, { _id: '7' }].map(source.getGroupKey)).toEqual(['a', '7']);
  expect([{ _children: -1 }, { _id: '7' }].map(source.getChildrenCount)).toEqual([-1, 0]);
});

test('quick paging cancels or skips all but the last page, and is no error', async () => {
  const { grid, requests } = connect();
  const onError = vi.fn();
  const source = muiDataSource(grid, { onError });
  const replies = [];
  for (const number of [0, 1, 2, 3]) {
    replies.push(outcome(source.getRows(page(number))));
    await pass(50);
  }

  await pass(150);
  expect(requests.map(({ body, signal }) => [body.start, signal?.aborted])).toEqual([[0, true], [30, false]]);
  expect(await Promise.all(replies.slice(0, 3))).toMatchObject(Array(3).fill({ name: 'AbortError' }));
  expect(onError).not.toHaveBeenCalled();
});

test('lazy ranges and children replace nothing, and equal requests are joined', async () => {
  const { grid, requests } = connect();
  const source = muiDataSource(grid, { lazyLoading: true });
  const asked = [page(0), page(0), { ...page(0), start: 10, end: 19 }, { ...page(0), groupKeys: ['a'] }];
  const replies = Promise.all(asked.map(source.getRows));
  await pass();
  for (const request of requests) await request.answer({ rows: [] });
  expect([requests.length, (await replies).length]).toEqual([3, 4]);
});

test('an edit leaves copied dates as they were, and empties the cache', async () => {
  const { grid, last } = connect();
  const source = muiDataSource(grid);
  const stored = { _id: '1', day: '2024-03-10', paid: '2024-05-01T12:00:00.123456Z' };
  const [previousRow = {}] = decodeRows(orders, [stored]);
  source.cache.set(page(0), { rows: [previousRow] });
  const saved = source.updateRow({ rowId: '1', previousRow, updatedRow: { ...structuredClone(previousRow), day: new Date(2024, 2, 11) } });
  await pass();
  await last('/mui/update').answer({ day: '2024-03-12', _version: '2' });
  expect(last().body).toEqual({ rowId: '1', previousRow: stored, updatedRow: { ...stored, day: '2024-03-11' } });
  expect(await saved).toMatchObject({ _id: '1', day: new Date(2024, 2, 12), _version: '2' });
  expect(source.cache.get(page(0))).toBeUndefined();
});

test('without the grid\'s API, the edit after a conflict still carries the new version', async () => {
  const { grid, last } = connect();
  const source = muiDataSource(grid);
  const previousRow = { _id: '1', id: 1, name: 'a', _version: '1' };
  const edit = () => outcome(source.updateRow({ rowId: '1', previousRow, updatedRow: { ...previousRow, name: 'mine' } }));
  const refused = edit();
  await pass();
  await last().answer({ code: 'conflict', detail: 'Changed.', current: { id: 1, name: 'theirs', _version: '2' } }, 409);
  expect(await refused).toMatchObject({ code: 'conflict' });
  void edit();
  await pass();
  expect(last().body.previousRow).toMatchObject({ name: 'theirs', _version: '2' });
});

test.each([[645_000, undefined, 645_000], [5_000_000, undefined, -1], [5_000_000, 'exact', 5_000_000]] as const)(
  'a lazy grid of %i rows with count %s is told of %i', async (rowCount, count, told) => {
    const { grid, last } = connect();
    const reply = muiDataSource(grid, { lazyLoading: true, query: { count } }).getRows(page(0));
    await pass();
    await last().answer({ rows: [], rowCount });
    expect((await reply).rowCount).toBe(told);
  });

test('the cache is bounded, expires, and tells queries apart', async () => {
  let search = 'a';
  const { cache } = muiDataSource(connect().grid, { maxBlocks: 2, query: () => ({ search }) });
  const held = () => [0, 1, 2].filter((number) => cache.get(page(number)));
  [0, 1, 2].forEach((number) => cache.set(page(number), { rows: [] }));
  expect(held()).toEqual([1, 2]);
  search = 'b';
  expect(held()).toEqual([]);
  search = 'a';
  await pass(300_000);
  expect(held()).toEqual([]);
});

test('a burst of events fetches the rows once', async () => {
  const { grid, last } = connect();
  const calls: string[] = [];
  const dataSource = { fetchRows: () => calls.push('fetch'), cache: { clear: () => calls.push('clear') } };
  muiDataSource(grid).watch({ current: { dataSource } });
  await pass();
  await last().stream(change.repeat(3));
  await pass(1000);
  expect(calls).toEqual(['clear', 'fetch']);
});
