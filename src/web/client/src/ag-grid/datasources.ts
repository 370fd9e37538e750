import type { GridClient } from '../api/grid-client.js';
import type { AgGridReply, Row } from '../api/queries.js';
import { decodeRow, decodeRows } from '../cells/rows.js';
import { toJson } from '../http/transport.js';
import { LoadQueue } from '../loading/load-queue.js';
import { additionsOf, refreshOnEvents, type SourceOptions } from '../loading/source-options.js';

export interface AgGridSourceOptions extends SourceOptions {
  /** Refreshes the grid on the server's events. */
  live?: boolean;
  /** Set this as on the grid, whose requests don't tell. */
  treeData?: boolean;
  /** Hears of each reply that the grid gets. */
  onReply?: (reply: AgGridReply) => void;
  /** Hears of each edit that ends well. */
  onEdit?: (edit: CellEdit) => void;
  /** Hears, in place of `onError`, of an edit that was not stored. */
  onEditError?: (error: Error, edit: CellEdit) => void;
}

export interface CellEdit {
  /** As it was before the edit. */
  row: Row;
  field: string;
  value: unknown;
}

interface InfiniteApi {
  getGridOption(name: 'maxConcurrentDatasourceRequests'): number | undefined;
  getFirstDisplayedRowIndex(): number;
  getLastDisplayedRowIndex(): number;
  addEventListener(event: 'viewportChanged', listener: () => void): void;
  removeEventListener(event: 'viewportChanged', listener: () => void): void;
  refreshInfiniteCache(): void;
  isDestroyed(): boolean;
}

export interface InfiniteParams {
  api?: InfiniteApi;
  startRow: number;
  endRow: number;
  sortModel: unknown;
  filterModel: unknown;
  successCallback(rows: Row[], rowCount?: number): void;
  failCallback(): void;
}

export interface ServerSideParams {
  api?: { refreshServerSide(options: { route: string[]; purge: boolean }): void };
  request: { startRow?: number; endRow?: number; groupKeys?: string[] };
  parentNode?: { getRoute(): string[] | undefined };
  needsGrandTotal?: boolean;
  success(reply: AgGridReply): void;
  fail(): void;
}

export interface Datasource<Params> {
  getRows(params: Params): void;
  destroy(): void;
}

/** For the infinite row model. */
export function agGridDatasource(grid: GridClient, options: AgGridSourceOptions = {}): Datasource<InfiniteParams> {
  const blocks = new Blocks(grid, options);
  const review = () => blocks.queue.review();
  let attached: InfiniteApi | undefined;
  return {
    getRows(params) {
      const { api, startRow, endRow, sortModel, filterModel } = params;
      if (api && !attached) {
        attached = api;
        api.addEventListener('viewportChanged', review);
        blocks.watch(() => api.refreshInfiniteCache());
      }

      // The grid never asks again for a failed block, so one that has scrolled away waits unanswered. Under a limit it would hold a place.
      const mayWait = api && (api.getGridOption('maxConcurrentDatasourceRequests') ?? 2) <= 0;
      blocks.load({ sortModel, filterModel, treeData: false }, { startRow, endRow }, {
        succeed: (reply) => params.successCallback(reply.rowData, reply.rowCount),
        fail: () => params.failCallback(),
        isWanted: mayWait ? () => isNearView(api, startRow, endRow) : undefined,
      });
    },
    destroy() {
      if (attached?.isDestroyed() === false) attached.removeEventListener('viewportChanged', review);
      attached = undefined;
      blocks.destroy();
    },
  };
}

/** For the server-side row model, which itself asks only for what is in view. */
export function agGridServerSideDatasource(grid: GridClient, options: AgGridSourceOptions = {}): Datasource<ServerSideParams> {
  const blocks = new Blocks(grid, { settleMilliseconds: 0, ...options });
  const routes = new Map<string, string[]>();
  return {
    getRows(params) {
      const { api, request, needsGrandTotal } = params;
      const route = params.parentNode?.getRoute() ?? [];
      routes.set(toJson(route), route);
      if (api) blocks.watch(() => routes.forEach((opened) => api.refreshServerSide({ route: opened, purge: false })));
      // The grid keeps a level that a new sort or filter leaves alone, and goes on waiting for its blocks. So none is cancelled.
      blocks.load({ treeData: options.treeData ?? false }, { ...request, needsGrandTotal }, {
        succeed: (reply) => params.success(reply),
        fail: () => params.fail(),
      });
    },
    destroy() {
      routes.clear();
      blocks.destroy();
    },
  };
}

function isNearView(api: InfiniteApi, start: number, end: number): boolean {
  const [first, last, margin] = [api.getFirstDisplayedRowIndex(), api.getLastDisplayedRowIndex(), (end - start) / 2];
  const isKnown = last >= 0 && last >= first;
  return !isKnown || (start <= last + margin && end > first - margin);
}

interface Answer {
  succeed: (reply: AgGridReply) => void;
  fail: () => void;
  isWanted?: () => boolean;
}

/** The blocks that one grid is waiting for. */
class Blocks {
  readonly queue: LoadQueue<string, AgGridReply>;
  #scope = '';
  #unwatch?: () => void;

  constructor(private readonly grid: GridClient, private readonly options: AgGridSourceOptions) {
    this.queue = new LoadQueue(options.settleMilliseconds);
  }

  /** A new scope drops every block of the last one. */
  load(scope: object, block: object, { succeed, fail, isWanted }: Answer): void {
    if (this.#scope !== toJson(scope)) this.queue.clear();
    this.#scope = toJson(scope);
    const body = { ...scope, ...block, ...additionsOf(this.options) };
    this.queue.add(toJson(block), {
      isWanted,
      run: async (signal) => {
        const [description, reply] = await Promise.all([this.grid.describe(), this.grid.agGrid(body, { signal })]);
        const totals = reply.grandTotalData && { grandTotalData: decodeRow(description, reply.grandTotalData) };
        return { ...reply, ...totals, rowData: decodeRows(description, reply.rowData) };
      },
      onDone: (reply) => {
        succeed(reply);
        this.options.onReply?.(reply);
      },
      onError: (error) => {
        fail();
        this.options.onError?.(error);
      },
      // Later, since the grid answers a failure by asking for its next block.
      onDrop: () => queueMicrotask(fail),
    });
  }

  watch(refresh: () => void): void {
    if (this.options.live) this.#unwatch ??= refreshOnEvents(this.grid, this.queue, refresh, this.options.onError);
  }

  /** React's strict mode destroys a datasource and then uses it again, so this leaves it usable. */
  destroy(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
    this.queue.clear();
  }
}
