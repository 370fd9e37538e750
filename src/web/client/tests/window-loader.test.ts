import { expect, test, vi } from 'vitest';
import { createWindowLoader, type WindowLoaderOptions } from '../src/index.js';
import { change, connect, pass, useFakeTimers, type Received } from './fake-server.js';

useFakeTimers();

function start(options: WindowLoaderOptions = {}) {
  const server = connect();
  const starts = () => server.requests.filter(({ route }) => route === 'POST /query').map(({ body }) => body.start);
  return { ...server, starts, loader: createWindowLoader(server.grid, { blockRows: 10, ...options }) };
}

/** Gives every field that was asked for one value, in rows whose ids are their positions plus `shift`. */
function fill({ body, answer }: Received, value = 'x', shift = 0) {
  const cells = Object.fromEntries(((body.fields ?? ['name']) as string[]).map((name) => [name, value]));
  const rows = Array.from({ length: 10 }, (_, place) => ({ ...cells, id: Number(body.start) + place + shift }));
  return answer({ rows, start: body.start, rowCount: 5000, rowCountIsExact: true, hasMore: true });
}

test('a view loads its blocks at once, and only once', async () => {
  const onChange = vi.fn();
  const { loader, requests, starts } = start({ onChange });
  loader.show(5, 15);
  loader.show(6, 20);
  await pass();
  for (const request of requests) await fill(request);
  loader.show(0, 20);
  await pass(1000);
  expect(starts()).toEqual([0, 10]);
  expect([loader.row(12), loader.row(20), loader.rowCount, loader.isLoading]).toEqual([{ id: 12, name: 'x' }, undefined, 5000, false]);
  expect(onChange).toHaveBeenCalledTimes(2);
});

test('a fast drag cancels what it leaves, and loads only where it ends', async () => {
  const { loader, requests, starts } = start();
  for (let row = 0; row <= 4000; row += 100) {
    loader.show(row, row + 10);
    await pass(16);
  }

  await pass(150);
  expect(starts()).toEqual([0, 4000]);
  expect(requests.map((request) => request.signal?.aborted)).toEqual([true, false]);
});

test('the cache forgets the block that was used longest ago', async () => {
  const { loader, last, starts } = start({ maxBlocks: 2 });
  for (const row of [0, 10, 0, 20, 0, 10]) {
    loader.show(row, row + 10);
    await pass(200);
    await fill(last());
  }

  expect(starts()).toEqual([0, 10, 20, 10]);
});

test('a view larger than the cache is still whole', async () => {
  const { loader, requests, starts } = start({ maxBlocks: 1 });
  loader.show(0, 30);
  await pass();
  for (const request of [...requests]) await fill(request);
  await pass(1000);
  expect([starts(), loader.row(0)?.id, loader.row(29)?.id]).toEqual([[0, 10, 20], 0, 29]);
});

test('a reply to an earlier query is dropped', async () => {
  const { loader, last } = start();
  loader.show(0, 10);
  await pass(200);
  const answering = fill(last(), 'old');
  loader.setQuery({ search: 'new' });
  await answering;
  expect(loader.row(0)).toBeUndefined();
  await pass(200);
  await fill(last(), 'new');
  expect([last().body.search, loader.row(0)?.name]).toEqual(['new', 'new']);
});

test('a wide grid loads tiles, and joins them only if they hold the same rows', async () => {
  const { loader, requests, last } = start({ tileColumns: 2 });
  const scrollTo = async (fields: string[], value: string, shift = 0) => {
    loader.show(0, 10, fields);
    await pass(200);
    await fill(last(), value, shift);
  };
  await scrollTo(['name'], 'a');
  await scrollTo(['name', 'day'], 'b');
  await scrollTo(['seen'], 'unused');
  expect(loader.row(0)).toEqual({ id: 0, name: 'a', day: 'b', seen: 'b' });
  await scrollTo(['seen', 'paid'], 'c', 1);
  expect(loader.row(0)).toEqual({ id: 1, paid: 'c' });
  await scrollTo(['seen', 'paid'], 'd', 1);
  expect(loader.row(0)).toEqual({ id: 1, day: 'd', seen: 'd', paid: 'c' });
  expect(requests.map(({ body }) => body.fields)).toEqual([['id', 'name'], ['day', 'seen'], ['paid'], ['day', 'seen']]);
});

test('a failed block is reported, and tried again only when asked', async () => {
  const onError = vi.fn();
  const { loader, last, requests, starts } = start({ onError });
  loader.show(0, 20);
  await pass();
  await last().answer({ code: 'timeout', detail: 'Slow.' }, 504);
  for (const request of requests.slice(0, 1)) await fill(request);
  await pass(1000);
  expect([starts(), onError.mock.calls.length]).toEqual([[0, 10], 1]);
  loader.show(0, 20);
  await pass();
  expect(starts()).toEqual([0, 10, 10]);
});

test('events refresh the view after the load under way, keeping the old rows meanwhile', async () => {
  const { loader, last, starts } = start({ live: true });
  loader.show(0, 10);
  await pass();
  await last('events').stream(change.repeat(5));
  await pass(1000);
  await fill(last('query'), 'old');
  await pass(300);
  expect([starts(), loader.row(0)?.name]).toEqual([[0, 0], 'old']);
  await fill(last('query'), 'new');
  expect(loader.row(0)?.name).toBe('new');
  loader.destroy();
  expect(last('events').signal?.aborted).toBe(true);
});

test('a block size of 0 is refused', () => expect(() => start({ blockRows: 0 })).toThrow('blockRows is 0'));
