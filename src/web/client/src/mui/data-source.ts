import type { GridClient } from '../api/grid-client.js';
import type { MuiReply, Row } from '../api/queries.js';
import type { MuiUpdate } from '../api/writes.js';
import { toError } from '../http/error.js';
import { toJson } from '../http/transport.js';
import { LoadQueue } from '../loading/load-queue.js';
import { RecentCache } from '../loading/recent-cache.js';
import { Scroll } from '../loading/scroll.js';
import { additionsOf, refreshOnEvents, type SourceOptions } from '../loading/source-options.js';
import { quickFilterColumns, refreshGrid, type MuiApi, type MuiApiRef, type MuiRefreshApi } from './api.js';
import { muiEditor } from './editing.js';
import { aggregatesOf, decodeReply, type MuiRequest } from './replies.js';

export interface MuiSourceOptions extends SourceOptions {
  /** Set these to the same values as the grid's props, since its requests do not include them. */
  lazyLoading?: boolean;
  treeData?: boolean;
  /** The grid's `apiRef`. With it the quick filter searches the visible columns, a conflict shows at once, and a paste refreshes totals. */
  apiRef?: MuiApiRef;
  /** Pages that `cache` keeps. The default is 50. */
  maxBlocks?: number;
  /** Called with each reply that the grid gets. */
  onReply?: (reply: MuiReply) => void;
}

export interface MuiDataSource {
  getRows: (request: MuiRequest) => Promise<MuiReply>;
  updateRow: (update: MuiUpdate) => Promise<Row>;
  getGroupKey: (row: Row) => string;
  getChildrenCount: (row: Row) => number;
  /** Gives the value in its own type. Premium declares it as a string, and takes any. */
  getAggregatedValue: (row: Row, field: string) => string;
  /** For the grid's `getRowId` prop. */
  getRowId: (row: object) => string;
  /** For Premium's `processRowUpdate` prop, through which it pastes. */
  processRowUpdate: <Data extends object>(updatedRow: Data, previousRow: Data) => Promise<Data>;
  /** For the grid's `dataSourceCache` prop. Unlike the grid's own cache, it is bounded and includes `query` in its keys. */
  cache: { get(request: object): MuiReply | undefined; set(request: object, reply: { rows: Row[] }): void; clear(): void };
  /** Refreshes the grid and its open groups on the server's events, until the returned function is called. */
  watch: (apiRef: { current: MuiRefreshApi | null }) => () => void;
}

const cacheMilliseconds = 300_000;

/** Chromium's tallest element holds this many rows of the default height. The grid also makes an object for each, loaded or not. */
const scrollableRows = 645_000;

export function muiDataSource(grid: GridClient, options: MuiSourceOptions = {}): MuiDataSource {
  const queue = new LoadQueue<symbol, MuiReply>(options.settleMilliseconds);
  const pages = new RecentCache<string, { reply: MuiReply; expires: number }>(options.maxBlocks ?? 50);
  const { lazyLoading, treeData = false, apiRef } = options;
  const scroll = new Scroll(grid);
  const followed = new WeakSet<MuiApi>();
  let scope = '';
  let latest: MuiRequest = {};

  function forget(): void {
    pages.clear();
    scroll.restart();
  }

  function complete(request: MuiRequest) {
    const visibleFields = quickFilterColumns(apiRef?.current, request.filterModel);
    return { ...request, visibleFields, ...additionsOf(options), lazyLoading, treeData };
  }

  async function load(body: ReturnType<typeof complete>, signal?: AbortSignal): Promise<MuiReply> {
    const query = { ...body, start: undefined, end: undefined, paginationModel: undefined, groupKeys: undefined };
    const sending = scroll.load({ query, level: body.groupKeys, start: body.start }, body, (timed) => grid.mui(timed, { signal }));
    const [description, sent] = await Promise.all([grid.describe(), sending]);
    const reply = decodeReply(description, body, sent);
    const isTooLong = lazyLoading && body.count !== 'exact' && (reply.rowCount ?? 0) > scrollableRows;
    const isFlat = !treeData && !body.groupFields?.length;
    // Without a count the grid scrolls on a block at a time.
    return isTooLong && isFlat ? { ...reply, rowCount: -1, estimatedRowCount: reply.rowCount } : reply;
  }

  // Another page, sort or filter replaces all earlier requests, and the grid ignores how those end. Lazy loading moves only the range,
  // and then it still waits for each of them.
  function loadTop(body: ReturnType<typeof complete>): Promise<MuiReply> {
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

  /** Refreshes after the changes for which a client-side grid would filter or aggregate again, but a server-side one sends no request. */
  function follow(api?: MuiApi | null): void {
    if (!api || followed.has(api)) return;
    followed.add(api);
    const refreshOn = (event: string, isNeeded: () => boolean) =>
      api.subscribeEvent(event as never, () => void (isNeeded() && refreshGrid(api)));
    refreshOn('columnVisibilityModelChange', () => Boolean(latest.filterModel?.quickFilterValues?.length));
    refreshOn('clipboardPasteEnd', () => aggregatesOf(latest).length > 0 || Boolean(latest.groupFields?.length));
  }

  return {
    async getRows(request) {
      latest = request;
      follow(apiRef?.current);
      const body = complete(request);
      const reply = await (request.groupKeys?.length ? load(body) : loadTop(body)).catch(fail);
      options.onReply?.(reply);
      return reply;
    },
    ...muiEditor(grid, { apiRef, onError: options.onError, onSettled: forget }),
    getGroupKey: (row) => (row._key ?? row._id) as string,
    // The grid shows this count, which client-side counts all descendants. With lazy loading it is also the length of the next level.
    getChildrenCount: ({ _children, _count }) => Number((lazyLoading ? _children : _count ?? _children) ?? 0),
    getAggregatedValue: (row, field) => row[field] as string,
    getRowId: (row) => (row as Row)._id as string,
    cache: {
      get(request) {
        const page = pages.get(toJson(complete(request)));
        return page && page.expires > Date.now() ? page.reply : undefined;
      },
      set: (request, reply) => pages.set(toJson(complete(request)), { reply, expires: Date.now() + cacheMilliseconds }),
      clear: forget,
    },
    watch: (watched) => refreshOnEvents(grid, queue, () => void refreshGrid(watched.current), options.onError),
  };
}
