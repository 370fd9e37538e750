import type { GridClient } from '../api/grid-client.js';
import type { AgGridReply, Row } from '../api/queries.js';
import { decodeGridRows, type AskedAggregate } from '../cells/groups.js';
import { toJson } from '../http/transport.js';
import { LoadQueue } from '../loading/load-queue.js';
import { Scroll } from '../loading/scroll.js';
import { additionsOf, refreshOnEvents } from '../loading/source-options.js';
import type { AgGridSourceOptions } from './datasources.js';
import { SetFilters } from './set-filters.js';

export interface BlockRequest {
  startRow?: number;
  endRow?: number;
  groupKeys?: unknown[];
  filterModel?: unknown;
  valueCols?: { id: string; field?: string; aggFunc?: string | null }[];
  pivotSeparator?: string;
}

interface Answer {
  succeed: (reply: AgGridReply) => void;
  fail: () => void;
  isWanted?: () => boolean;
}

/** The blocks of rows that one AG Grid is waiting for. */
export class Blocks {
  readonly queue: LoadQueue<string, AgGridReply>;
  readonly setFilters: SetFilters;
  readonly #scroll: Scroll;
  #scope = '';
  #unwatch?: () => void;

  constructor(private readonly grid: GridClient, readonly options: AgGridSourceOptions) {
    this.queue = new LoadQueue(options.settleMilliseconds);
    this.setFilters = new SetFilters(grid, options);
    this.#scroll = new Scroll(grid);
  }

  /** Loads a block. The scope is what the blocks share, such as the filter and sort, and a new one drops every block of the last. */
  load(scope: object, block: BlockRequest, { succeed, fail, isWanted }: Answer): void {
    if (this.#scope !== toJson(scope)) this.queue.clear();
    this.#scope = toJson(scope);
    const body = { ...scope, ...block, ...additionsOf(this.options) };
    this.queue.add(toJson(block), {
      isWanted,
      run: (signal) => this.#fetch(body, signal),
      onDone: (reply) => {
        succeed(reply);
        this.options.onReply?.(reply);
      },
      onError: (error) => {
        fail();
        this.options.onError?.(error);
      },
      // Deferred, since the grid answers a failure by asking for its next block at once.
      onDrop: () => queueMicrotask(fail),
    });
  }

  async #fetch(request: BlockRequest, signal: AbortSignal): Promise<AgGridReply> {
    const body = { ...request, filterModel: await this.setFilters.resolve(request.filterModel) };
    const query = { ...body, startRow: undefined, endRow: undefined, groupKeys: undefined, needsGrandTotal: undefined };
    const block = { query, level: body.groupKeys, start: body.startRow ?? 0 };
    const sending = this.#scroll.load(block, body, (timed) => this.grid.agGrid(timed, { signal }));
    const [description, reply] = await Promise.all([this.grid.describe(), sending]);
    const decode = (rows: Row[]) => decodeGridRows(description, rows, aggregatesOf(request), request.pivotSeparator ?? '_');
    const { rowData, grandTotalData } = reply;
    return { ...reply, rowData: decode(rowData), ...(grandTotalData && { grandTotalData: decode([grandTotalData])[0] }) };
  }

  watch(refresh: () => void): void {
    if (this.options.live) this.#unwatch ??= refreshOnEvents(this.grid, this.queue, refresh, this.options.onError);
  }

  /** React's strict mode destroys a datasource and then uses it again, so this leaves it usable. */
  destroy(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
    this.queue.clear();
    this.#scroll.restart();
    this.setFilters.destroy();
  }
}

/** The first value column on a field is named after that field, and a second after its column's id. */
function aggregatesOf({ valueCols = [] }: BlockRequest): AskedAggregate[] {
  const columns = valueCols.flatMap(({ id, field = id, aggFunc }) => (aggFunc ? [{ id, field, fn: aggFunc }] : []));
  return columns.map((column) => {
    const isFirst = columns.find(({ field }) => field === column.field) === column;
    return { ...column, name: isFirst ? column.field : column.id };
  });
}
