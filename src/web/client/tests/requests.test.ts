import { expect, test, vi } from 'vitest';
import { GridApiError, type GridClient, type RequestReport } from '../src/index.js';
import { connect, outcome, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

test.each<[string, (grid: GridClient) => Promise<unknown>, object]>([
  ['POST /query', (grid) => grid.query({ limit: 5 }), { limit: 5, timeZone: 'Asia/Tokyo' }],
  ['POST /explain', (grid) => grid.explain({ timeZone: 'UTC' }), { timeZone: 'UTC' }],
  ['POST /facets', (grid) => grid.facets({ facets: ['name'] }), { facets: ['name'], timeZone: 'Asia/Tokyo' }],
  ['POST /export', (grid) => grid.export({ format: 'csv' }), { format: 'csv', timeZone: 'Asia/Tokyo' }],
  ['GET /flutter-artist?pageSize=2&timeZone=Asia%2FTokyo', (grid) => grid.flutterArtist({ pageSize: '2' }), {}],
  ['GET /rows/a%2Fb%20%3F', (grid) => grid.row('a/b ?'), {}],
  ['GET /rows/%5B1%2C%22a%22%5D', (grid) => grid.row([1, 'a']), {}],
  ['POST /rows?dryRun=true', (grid) => grid.insert({ id: 2n ** 63n }, { dryRun: true }), { id: '9223372036854775808' }],
  ['PATCH /rows/7', (grid) => grid.update(7, { day: new Date(2024, 2, 10) }), { day: '2024-03-10' }],
  ['POST /changes', (grid) => grid.changes([{ action: 'delete', key: 7 }]), { changes: [{ action: 'delete', key: 7 }] }],
  ['POST /filters', (grid) => grid.saveFilter({ name: 'n', filter: 'id = 1' }), { name: 'n', filter: 'id = 1' }],
  ['PUT /filters/f', (grid) => grid.saveFilter({ id: 'f', name: 'n', filter: null }), { name: 'n', filter: null }],
  ['GET /filters/f', (grid) => grid.savedFilter('f'), {}],
  ['DELETE /filters/f', (grid) => grid.deleteFilter('f'), {}],
])('%s is sent with the token, and a query with the zone', async (route, call, body) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const { grid, last } = connect({ token: 'secret' });
  void call(grid);
  await pass();
  expect([last().route, last().body, last().headers.Authorization]).toEqual([route, body, 'Bearer secret']);
});

test('a delete carries its version, and needs no body in reply', async () => {
  const { grid, last } = connect();
  const deleted = grid.delete(7, { version: '41' });
  await pass();
  await last().answer(null, 204);
  await deleted;
  expect([last().route, last().headers]).toEqual(['DELETE /rows/7', { 'If-Match': '"41"' }]);
});

test.each(['', '.', '..'])('the key "%s" reaches no other route', async (key) => {
  const { grid, requests } = connect();
  await expect(grid.delete(key)).rejects.toThrow('A URL cannot hold the key');
  expect(requests).toEqual([]);
});

test('all pages of saved filters are read', async () => {
  const { grid, last } = connect();
  const filters = grid.savedFilters();
  await pass();
  await last().answer({ filters: [{ id: 'a' }], hasMore: true });
  await last('?start=1').answer({ filters: [{ id: 'b' }], hasMore: false });
  expect(await filters).toEqual([{ id: 'a' }, { id: 'b' }]);
});

test.each([
  [Response.json({ code: 'invalid_row', detail: 'Too low.', errors: { id: ['Too low.'] } }, { status: 422 }),
    { status: 422, code: 'invalid_row', message: 'Too low.', errors: { id: ['Too low.'] } }],
  [new Response('<h1>Bad gateway</h1>', { status: 502 }), { status: 502, code: 'unexpected_reply' }],
  [new Response('<!doctype html>'), { status: 200, code: 'unexpected_reply' }],
  [new TypeError('Failed to fetch'), { status: 0, code: 'network' }],
])('failure %# is a GridApiError', async (response, expected) => {
  const { grid, last } = connect();
  const error = outcome(grid.query());
  await pass();
  await last().respond(response);
  expect(await error).toBeInstanceOf(GridApiError);
  expect(await error).toMatchObject(expected);
});

test('a 401 renews the token once', async () => {
  const { grid, requests, last } = connect({ token: (renew) => Promise.resolve(renew ? 'new' : 'old') });
  const error = outcome(grid.query());
  await pass();
  await last().answer({ code: 'unauthenticated', detail: 'Expired.' }, 401);
  await last().answer({ code: 'unauthenticated', detail: 'Still wrong.' }, 401);
  expect(requests.map((request) => request.headers.Authorization)).toEqual(['Bearer old', 'Bearer new']);
  expect(await error).toMatchObject({ message: 'Still wrong.' });
});

test('equal reads share a request, which outlives one of them, but share no rows', async () => {
  const { grid, requests, last } = connect();
  const leaver = new AbortController();
  const [left, one, other] = [outcome(grid.query({}, leaver)), grid.query(), grid.query()];
  await pass();
  leaver.abort();
  await last().answer({ rows: [{ id: 1 }] });
  expect(requests).toHaveLength(1);
  expect(await left).toMatchObject({ name: 'AbortError' });
  expect((await one).rows).toEqual([{ id: 1 }]);
  expect((await one).rows[0]).not.toBe((await other).rows[0]);
});

test('a read joins none from before a write, or with another token', async () => {
  let token = 'ann';
  const { grid, requests, last } = connect({ token: () => token });
  void grid.query();
  void grid.update(1, { name: 'x' });
  await pass();
  await last('PATCH').answer({});
  void grid.query();
  token = 'bob';
  void grid.query();
  await pass();
  expect(requests.filter((request) => request.route === 'POST /query')).toHaveLength(3);
});

test('each request is reported with its time, a cancelled one too', async () => {
  const reports: RequestReport[] = [];
  const { grid, last } = connect({ timeZone: 'UTC', onRequest: (report) => reports.push(report) });
  const leaver = new AbortController();
  void outcome(grid.row(1, leaver));
  void grid.query();
  await pass();
  await pass(40);
  leaver.abort();
  await last().answer({});
  expect(last('/rows/1').signal?.aborted).toBe(true);
  expect(reports).toEqual([
    { method: 'GET', url: '/api/v1/grids/orders/rows/1', status: 0, milliseconds: 40, cancelled: true },
    { method: 'POST', url: '/api/v1/grids/orders/query', body: '{"timeZone":"UTC"}', status: 200, milliseconds: 40, cancelled: false },
  ]);
});
