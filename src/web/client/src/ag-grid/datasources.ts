import type { GridClient } from '../api/grid-client.js';
import type { AgGridReply, Row } from '../api/queries.js';
import { isGroupId, keysOfGroup } from '../cells/groups.js';
import { toJson } from '../http/transport.js';
import { refreshScheduler, type SourceOptions } from '../loading/source-options.js';
import { Blocks, type BlockRequest } from './blocks.js';

export interface AgGridSourceOptions extends SourceOptions {
  /** Refreshes the grid on the server's events. */
  live?: boolean;
  /** Set this if the grid has `treeData`, since its requests do not say so. */
  treeData?: boolean;
  /** Called with each reply that the grid gets. */
  onReply?: (reply: AgGridReply) => void;
  /** Called for each edit that was stored. */
  onEdit?: (edit: CellEdit) => void;
  /** Called, in place of `onError`, for an edit that was not stored. */
  onEditError?: (error: Error, edit: CellEdit) => void;
}

export interface CellEdit {
  /** The row as it was before the edit. */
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

interface ServerSideApi {
  refreshServerSide(options: { route: string[]; purge: boolean }): void;
  getGridOption?(name: 'grandTotalRow' | 'serverSidePivotResultFieldSeparator' | 'excludeChildrenWhenTreeDataFiltering'): unknown;
}

export interface ServerSideParams {
  api?: ServerSideApi;
  request: BlockRequest & { groupKeys?: string[]; rowGroupCols?: unknown[]; pivotMode?: boolean };
  parentNode?: { data?: object; getRoute(): string[] | undefined };
  needsGrandTotal?: boolean;
  success(reply: AgGridReply): void;
  fail(): void;
}

export interface Datasource<Params> {
  getRows(params: Params): void;
  destroy(): void;
}

// A symbol, so that it survives a spread of the datasource and is no part of its type.
const blocksKey = Symbol('blocks');

/** The state behind a grid's datasource, where that is one of these. */
export function sourceOf(api: { getGridOption(name: 'serverSideDatasource' | 'datasource'): unknown }): Blocks | undefined {
  const datasource = api.getGridOption('serverSideDatasource') ?? api.getGridOption('datasource');
  return (datasource as { [blocksKey]?: Blocks } | undefined)?.[blocksKey];
}

/** For the infinite row model. */
export function agGridDatasource(grid: GridClient, options: AgGridSourceOptions = {}): Datasource<InfiniteParams> {
  const blocks = new Blocks(grid, options);
  const review = () => blocks.queue.review();
  let attached: InfiniteApi | undefined;
  return {
    ...{ [blocksKey]: blocks },
    getRows(params) {
      const { api, startRow, endRow, sortModel, filterModel } = params;
      if (api && !attached) {
        attached = api;
        api.addEventListener('viewportChanged', review);
        blocks.watch(() => api.refreshInfiniteCache());
      }

      // The grid never asks again for a failed block, so one that has scrolled away is left unanswered. That is possible only without a
      // limit on concurrent requests, where it would hold a slot.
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

export interface ServerSideDatasource extends Datasource<ServerSideParams> {
  /** Loads the grid again if it shows groups or aggregates, which a write may have changed. */
  refreshSummaries: () => void;
}

/** For the server-side row model, which itself asks only for what is in view. */
export function agGridServerSideDatasource(grid: GridClient, options: AgGridSourceOptions = {}): ServerSideDatasource {
  const blocks = new Blocks(grid, { settleMilliseconds: 0, ...options });
  const routes = new Map<string, string[]>();
  const topBlocks = new Set<number | undefined>();
  let latest: ServerSideParams | undefined;
  const refresh = () => routes.forEach((route) => latest?.api?.refreshServerSide({ route, purge: false }));
  const refreshing = refreshScheduler(blocks.queue, refresh);

  /** The grid asks for its grand total only once. A top-level block that it asks for again means a refresh, which needs a new one. */
  function needsGrandTotal({ api, request, needsGrandTotal: isAsked }: ServerSideParams): boolean | undefined {
    const isStale = topBlocks.has(request.startRow) && Boolean(api?.getGridOption?.('grandTotalRow'));
    if (isAsked || isStale) topBlocks.clear();
    topBlocks.add(request.startRow);
    return isStale || isAsked;
  }

  return {
    ...{ [blocksKey]: blocks },
    getRows(params) {
      const { api, request, parentNode } = (latest = params);
      const route = parentNode?.getRoute() ?? [];
      routes.set(toJson(route), route);
      if (api) blocks.watch(refresh);
      // The grid's own keys have lost their microseconds, and a month's is a word in its language.
      const parentId = (parentNode?.data as Row | undefined)?._id;
      const groupKeys = isGroupId(parentId) && !options.treeData ? keysOfGroup(parentId) : request.groupKeys;
      const block = {
        ...request,
        groupKeys,
        needsGrandTotal: groupKeys?.length ? false : needsGrandTotal(params),
        pivotSeparator: request.pivotMode ? (api?.getGridOption?.('serverSidePivotResultFieldSeparator') as string | undefined) : undefined,
        excludeChildrenWhenTreeDataFiltering: options.treeData && api?.getGridOption?.('excludeChildrenWhenTreeDataFiltering'),
      };
      // The grid keeps a level that a new sort or filter leaves alone, and goes on waiting for its blocks. So none is cancelled.
      blocks.load({ treeData: options.treeData ?? false }, block, { succeed: (reply) => params.success(reply), fail: () => params.fail() });
    },
    refreshSummaries() {
      if (latest?.request.rowGroupCols?.length || latest?.request.valueCols?.length) refreshing.schedule();
    },
    destroy() {
      routes.clear();
      refreshing.cancel();
      blocks.destroy();
    },
  };
}

function isNearView(api: InfiniteApi, start: number, end: number): boolean {
  const first = api.getFirstDisplayedRowIndex();
  const last = api.getLastDisplayedRowIndex();
  const margin = (end - start) / 2;
  const isKnown = last >= 0 && last >= first;
  return !isKnown || (start <= last + margin && end > first - margin);
}
