import type { Change, Filter, GridClient, Row } from '@gridapi/client';
import { hasCode } from '../server/connection';

/*
 * Writes made-up orders through the ordinary edit route. Each step reads the orders that any stream has made, and in one transaction
 * adds a few, moves some to their next status and deletes the oldest. Since it keeps no list of its own, the bound on their number also
 * holds across reloads and tabs, and no other row is ever changed.
 */

const note = 'Simulated order';
const maxOrders = 200;
const maxBatch = 4;
const pauseMilliseconds = 200;

// The demo's sequence starts here, so the primary key finds these rows without a scan.
const firstNewId = 100_000_000;
const isSimulated: Filter = { and: [{ field: 'id', op: 'ge', value: firstNewId }, { field: 'note', op: 'eq', value: note }] };
const copiedFields = ['customer', 'region', 'quantity', 'total', 'location', 'city_id'];
const nextStatus: Record<string, string | undefined> = { new: 'paid', paid: 'shipped' };

const randomBelow = (limit: number) => Math.floor(Math.random() * limit);

/** `orders` are the simulated ones, oldest first, and each new order copies one of the `samples`. */
function nextChanges(orders: Row[], samples: Row[]): Change[] {
  const inserts = Array.from({ length: 1 + randomBelow(maxBatch) }, (): Change => {
    const sample = samples[randomBelow(samples.length)]!;
    return { action: 'insert', values: { ...Object.fromEntries(copiedFields.map((name) => [name, sample[name]])), note } };
  });

  // The limit wavers, so that the count goes on changing once it is reached.
  const surplus = Math.max(orders.length + inserts.length - maxOrders + randomBelow(2 * maxBatch), 0);
  const deletes = orders.slice(0, surplus).map(({ id }): Change => ({ action: 'delete', key: id as number }));

  const updates = orders.slice(surplus).flatMap((order): Change[] => {
    const status = nextStatus[order.status as string];
    return status && randomBelow(8) === 0 ? [{ action: 'update', key: order.id as number, values: { status } }] : [];
  });
  return [...inserts, ...updates, ...deletes];
}

/** Runs until the signal aborts or a request fails, and tells `onWrite` how many rows each step wrote. */
export async function streamOrders(grid: GridClient, signal: AbortSignal, onWrite: (rows: number) => void): Promise<void> {
  const read = async (filter: Filter | null, fields: string[]) =>
    (await grid.query({ filter, fields, sort: [{ field: 'id' }], limit: 2 * maxOrders, count: 'none' }, { signal })).rows;

  const samples = await read(null, copiedFields);
  if (samples.length === 0) throw new Error('There is no order to copy. Add one, and switch the writes on again.');

  while (!signal.aborted) {
    if (!document.hidden) {
      const changes = nextChanges(await read(isSimulated, ['status']), samples);
      try {
        await grid.changes(changes, { signal });
        onWrite(changes.length);
      } catch (error) {
        // Another tab has deleted one of these orders, and the next step reads them again.
        if (!hasCode(error, 'not_found') && !hasCode(error, 'conflict')) throw error;
      }
    }

    await new Promise((resolve) => setTimeout(resolve, pauseMilliseconds));
  }
}
