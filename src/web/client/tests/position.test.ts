import { expect, test, vi } from 'vitest';
import { connect, pass, useFakeTimers } from './fake-server.js';

useFakeTimers();

const header = 'GridApi-Position';

test('requests carry the greatest position that a reply or an event gave', async () => {
  const { grid, last } = connect();
  async function sentWithReply(position: string): Promise<string | undefined> {
    void grid.query();
    await pass();
    await last('query').respond(Response.json({}, { headers: { [header]: position } }));
    return last('query').headers[header];
  }

  expect(await sentWithReply('00000000000000a0')).toBeUndefined();
  expect(await sentWithReply('0000000000000090')).toBe('00000000000000a0');
  expect(await sentWithReply('0000000000000090')).toBe('00000000000000a0');

  const onEvent = vi.fn();
  grid.subscribe(onEvent);
  await pass();
  await last('events').stream('event: change\ndata: {"grid":"orders","position":"0000000000000100","action":"delete"}\n\n');
  expect(await sentWithReply('0000000000000090')).toBe('0000000000000100');
  expect(onEvent.mock.calls).toEqual([[{ type: 'reset', grid: 'orders' }], [{ type: 'change', grid: 'orders', action: 'delete' }]]);
});
