import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Additions, CallOptions, Row } from '../api/queries.js';
import { decodeRows } from '../cells/rows.js';
import { toError } from '../http/error.js';
import { toJson } from '../http/transport.js';
import { Scroll } from './scroll.js';

export interface TableSourceOptions {
  /** Added to each request: a filter, a search, fields. A function is read each time. */
  query?: Additions | (() => Additions);
  /** Called for each failure, but not for a cancelled request. Without it, a failure is an unhandled rejection. */
  onError?: (error: Error) => void;
}

/** What a table with a pager shows. */
export interface Page {
  rows: Row[];
  rowCount: number;
  isLoading: boolean;
}

/** A value that changes, in the form that React's `useSyncExternalStore` takes. */
export interface Store<Snapshot> {
  /** Calls the listener after each change, until the returned function is called. */
  subscribe: (listener: () => void) => () => void;
  /** The same object until something changes. */
  getSnapshot: () => Snapshot;
}

export const withAdditions = (request: object, { query }: TableSourceOptions): object =>
  ({ ...request, ...(typeof query === 'function' ? query() : query) });

/** How a table's requests reach its grid. */
export interface PageRoute {
  grid: GridClient;
  /** The members of a request that choose its page. Requests that differ only in these are one scroll. */
  pageMembers: string[];
  send: (request: object, call: CallOptions) => Promise<{ rows: Row[]; rowCount: number }>;
}

/**
 * Loads the page of a table that holds one page at a time. These tables repeat their events and do not discard a late reply, so a
 * request that equals the latest is not sent again, and any other cancels the one before it.
 */
export function createPageLoader<Snapshot>(
  description: GridDescription,
  { grid, pageMembers, send }: PageRoute,
  toSnapshot: (page: Page) => Snapshot,
  options: TableSourceOptions,
) {
  const listeners = new Set<() => void>();
  const scroll = new Scroll(grid);
  let page: Page = { rows: [], rowCount: 0, isLoading: true };
  let snapshot: Snapshot | undefined;
  let latest: { request: object; key: string; controller: AbortController } | undefined;

  function show(next: Page) {
    page = next;
    snapshot = undefined;
    for (const listener of [...listeners]) listener();
  }

  async function fetchPage(request: object, signal: AbortSignal) {
    const query = Object.entries(request).filter(([name, value]) => value !== undefined && !pageMembers.includes(name));
    try {
      const reply = await scroll.load({ query }, request, (timed) => send(timed, { signal }));
      if (!signal.aborted) show({ rows: decodeRows(description, reply.rows), rowCount: reply.rowCount, isLoading: false });
    } catch (error) {
      if (signal.aborted) return;

      // The old rows would look like the result of the new filter. The count stays, so that the pager keeps its place.
      show({ ...page, rows: [], isLoading: false });
      if (!options.onError) throw error;
      options.onError(toError(error));
    }
  }

  function load(request: object, again = false) {
    const whole = withAdditions(request, options);
    const key = toJson(whole);
    if (key === latest?.key && !again) return;
    latest?.controller.abort();
    latest = { request, key, controller: new AbortController() };
    void fetchPage(whole, latest.controller.signal);
    show({ ...page, isLoading: true });
  }

  const store: Store<Snapshot> = {
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    getSnapshot: () => (snapshot ??= toSnapshot(page)),
  };
  const refresh = () => {
    scroll.restart();
    if (latest) load(latest.request, true);
  };
  return { store, load, refresh };
}
