import type { GridClient } from '../api/grid-client.js';
import type { MuiReply, Row } from '../api/queries.js';
import type { MuiUpdate } from '../api/writes.js';
import { decodeRow, decodeRows } from '../cells/rows.js';
import { toError } from '../http/error.js';
import { toJson } from '../http/transport.js';
import { LoadQueue } from '../loading/load-queue.js';
import { RecentCache } from '../loading/recent-cache.js';
import { additionsOf, refreshOnEvents, type SourceOptions } from '../loading/source-options.js';

export interface MuiSourceOptions extends SourceOptions {
  /** Set these as on the grid, whose requests don't tell. */
  lazyLoading?: boolean;
  treeData?: boolean;
  /** Pages that `cache` keeps. The default is 50. */
  maxBlocks?: number;
  /** Hears of each reply that the grid gets. */
  onReply?: (reply: MuiReply) => void;
}

interface MuiRequest {
  start?: number | string;
  end?: number;
  groupKeys?: string[];
}

interface MuiApiRef {
  current: { dataSource: { fetchRows(): unknown; cache: { clear(): void } } } | null;
}

export interface MuiDataSource {
  getRows: (request: MuiRequest) => Promise<MuiReply>;
  updateRow: (update: MuiUpdate) => Promise<Row>;
  getGroupKey: (row: Row) => string;
  getChildrenCount: (row: Row) => number;
  getAggregatedValue: (row: Row, field: string) => unknown;
  /** For the grid's `getRowId` prop. */
  getRowId: (row: Row) => string;
  /** For the grid's `dataSourceCache` prop. Unlike the grid's own, it is bounded and knows of `query`. */
  cache: { get(request: object): MuiReply | undefined; set(request: object, reply: { rows: Row[] }): void; clear(): void };
  /** Refreshes the grid on the server's events, until the returned function is called. */
  watch: (apiRef: MuiApiRef) => () => void;
}

const cacheMilliseconds = 300_000;

export function muiDataSource(grid: GridClient, options: MuiSourceOptions = {}): MuiDataSource {
  const queue = new LoadQueue<symbol, MuiReply>(options.settleMilliseconds);
  const pages = new RecentCache<string, { reply: MuiReply; expires: number }>(options.maxBlocks ?? 50);
  const { lazyLoading, treeData = false } = options;
  const complete = (request: object) => ({ ...request, ...additionsOf(options), lazyLoading, treeData });
  const forget = () => pages.clear();
  let scope = '';

  async function load(body: object, signal?: AbortSignal): Promise<MuiReply> {
    const [description, reply] = await Promise.all([grid.describe(), grid.mui(body, { signal })]);
    const totals = reply.aggregateRow && { aggregateRow: decodeRow(description, reply.aggregateRow) };
    return { ...reply, ...totals, rows: decodeRows(description, reply.rows) };
  }

  // Another page, sort or filter replaces all earlier requests, and the grid ignores how those end. Lazy loading moves only the range,
  // and then it still waits for each of them.
  function loadTop(body: object): Promise<MuiReply> {
    const asked = toJson({ ...body, start: undefined, end: undefined });
    if (asked !== scope) queue.clear();
    scope = asked;
    return new Promise((onDone, onError) => {
      const onDrop = () => onError(new DOMException('A later request has replaced this one.', 'AbortError'));
      queue.add(Symbol(), { run: (signal) => load(body, signal), onDone, onError, onDrop });
    });
  }

  function fail(thrown: unknown): never {
    const error = toError(thrown);
    if (error.name !== 'AbortError') options.onError?.(error);
    throw error;
  }

  return {
    async getRows(request) {
      const body = complete(request);
      const reply = await (request.groupKeys?.length ? load(body) : loadTop(body)).catch(fail);
      options.onReply?.(reply);
      return reply;
    },
    async updateRow(update) {
      const stored = await grid.muiUpdate(update).catch(fail).finally(forget);
      return { ...update.updatedRow, ...(stored && decodeRow(await grid.describe(), stored)) };
    },
    getGroupKey: (row) => (row._key ?? row._id) as string,
    getChildrenCount: (row) => (row._children ?? 0) as number,
    getAggregatedValue: (row, field) => row[field],
    getRowId: (row) => row._id as string,
    cache: {
      get(request) {
        const page = pages.get(toJson(complete(request)));
        return page && page.expires > Date.now() ? page.reply : undefined;
      },
      set: (request, reply) => pages.set(toJson(complete(request)), { reply, expires: Date.now() + cacheMilliseconds }),
      clear: forget,
    },
    watch: (apiRef) => refreshOnEvents(grid, queue, () => {
      apiRef.current?.dataSource.cache.clear();
      apiRef.current?.dataSource.fetchRows();
    }, options.onError),
  };
}
