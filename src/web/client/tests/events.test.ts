import { expect, test, vi } from 'vitest';
import type { GridEvent } from '../src/index.js';
import { change, connect, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

test('events are read however the stream is cut', async () => {
  const { grid, last } = connect({ token: 'secret' });
  const events: GridEvent[] = [];
  grid.subscribe((event) => events.push(event));
  await pass();
  const text = ': hello\n\nevent: change\r\ndata: {"grid":"orders",\r\ndata: "action":"insert","keys":["é"]}\r\n\r\n'
    + 'event: reset\ndata: {}\n\n';
  for (const byte of new TextEncoder().encode(text)) await last().stream(Uint8Array.of(byte));
  expect(last().headers.Authorization).toBe('Bearer secret');
  expect(events).toEqual([{ type: 'change', grid: 'orders', action: 'insert', keys: ['é'] }, { type: 'reset', grid: 'orders' }]);
});

test('listeners share a stream, which the last to leave closes', async () => {
  const { grid, requests, last } = connect();
  const [first, second] = [vi.fn(), vi.fn()];
  const [leaveFirst, leaveSecond] = [grid.subscribe(first), grid.subscribe(second)];
  await pass();
  leaveFirst();
  await last().stream(change);
  leaveSecond();
  await pass(60_000);
  expect([first.mock.calls.length, second.mock.calls.length, requests.length, last().signal?.aborted]).toEqual([0, 1, 1, true]);
});

test('a broken stream is opened again after ever longer pauses, and is then a reset', async () => {
  const { grid, requests, last } = connect();
  const onEvent = vi.fn();
  grid.subscribe(onEvent);
  await pass();
  await last().stream(null);
  await pass(1000);
  await last().answer({ code: 'database_unavailable', detail: 'Down.' }, 503);
  await pass(999);
  expect([requests.length, onEvent.mock.calls]).toEqual([2, []]);
  await pass(1001);
  await last().stream(': hello\n\n');
  expect([requests.length, onEvent.mock.calls]).toEqual([3, [[{ type: 'reset', grid: 'orders' }]]]);
});

test('a stream that opens after rows were asked for starts with a reset', async () => {
  const { grid, last } = connect();
  const onEvent = vi.fn();
  grid.subscribe(onEvent);
  void grid.query();
  await pass();
  await last('/events').stream(': listening\n\n');
  expect(onEvent.mock.calls).toEqual([[{ type: 'reset', grid: 'orders' }]]);
});

test('a refusal is reported and not repeated', async () => {
  const { grid, requests, last } = connect();
  const onError = vi.fn();
  grid.subscribe(vi.fn(), onError);
  await pass();
  await last().answer({ code: 'forbidden', detail: 'No.' }, 403);
  await pass(60_000);
  expect(onError.mock.calls).toMatchObject([[{ code: 'forbidden' }]]);
  expect(requests).toHaveLength(1);
});
