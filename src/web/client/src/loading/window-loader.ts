import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Listing, Row, RowWindow } from '../api/queries.js';
import { decodeRows, keyOf } from '../cells/rows.js';
import { toJson } from '../http/transport.js';
import { LoadQueue } from './load-queue.js';
import { RecentCache } from './recent-cache.js';
import { Scroll } from './scroll.js';
import { refreshOnEvents, type SourceOptions } from './source-options.js';

export interface WindowLoaderOptions extends Omit<SourceOptions, 'query'> {
  query?: Listing;
  /** Called when the rows or the count have changed, so that the list can be drawn again. */
  onChange?: () => void;
  /** Rows in one request. The default is 100. */
  blockRows?: number;
  /** Neighbouring columns that load together, where `show` names fields. The default is 20. */
  tileColumns?: number;
  /** Blocks to keep, though never fewer than are in view. The default is 50. */
  maxBlocks?: number;
  /** Refreshes on the server's events. */
  live?: boolean;
}

interface Block {
  rows: Row[];
  /** Undefined for all of them. */
  fields?: Set<string>;
  age: number;
}

interface Tile {
  description: GridDescription;
  fields?: string[];
  window: RowWindow;
}

/** Holds the rows that a virtual list shows. */
export class WindowLoader {
  /** Null until it is known. */
  rowCount: number | null = null;
  rowCountIsExact = false;

  readonly #grid: GridClient;
  readonly #options: WindowLoaderOptions;
  readonly #blockRows: number;
  readonly #blocks = new RecentCache<number, Block>(0);
  readonly #failed = new Set<number>();
  readonly #queue: LoadQueue<number, Tile>;
  readonly #scroll: Scroll;
  readonly #unsubscribe?: () => void;
  #query: Listing;
  #view: { blocks: number[]; fields?: string[] } = { blocks: [] };
  #age = 0;

  constructor(grid: GridClient, options: WindowLoaderOptions) {
    for (const name of ['blockRows', 'tileColumns', 'maxBlocks'] as const) {
      const size = options[name] ?? 1;
      if (!Number.isInteger(size) || size < 1) throw new RangeError(`${name} is ${size}. Give a whole number from 1.`);
    }

    this.#grid = grid;
    this.#options = options;
    this.#scroll = new Scroll(grid);
    this.#query = options.query ?? {};
    this.#blockRows = options.blockRows ?? 100;
    this.#queue = new LoadQueue(options.settleMilliseconds);
    if (options.live) this.#unsubscribe = refreshOnEvents(grid, this.#queue, () => this.refresh(), options.onError);
  }

  get isLoading(): boolean {
    return this.#queue.isBusy;
  }

  /** Undefined until its block has come. */
  row(index: number): Row | undefined {
    return this.#blocks.get(Math.floor(index / this.#blockRows))?.rows[index % this.#blockRows];
  }

  /** Says which rows are in view, without `end`, and for a wide grid which fields. */
  show(start: number, end: number, fields?: string[]): void {
    const first = Math.floor(Math.max(start, 0) / this.#blockRows);
    const blocks = Array.from({ length: Math.max(Math.ceil(end / this.#blockRows) - first, 1) }, (_, offset) => first + offset);
    this.#view = { blocks, fields };
    this.#blocks.capacity = Math.max(this.#options.maxBlocks ?? 50, blocks.length);
    this.#queue.keys().filter((block) => !blocks.includes(block)).forEach((block) => this.#queue.remove(block));
    this.#retryView();
  }

  /** Forgets all rows, and loads the view for this query. */
  setQuery(query: Listing): void {
    this.#query = query;
    this.#scroll.restart();
    this.#queue.clear();
    this.#blocks.clear();
    [this.rowCount, this.rowCountIsExact] = [null, false];
    this.#retryView();
    this.#options.onChange?.();
  }

  /** Loads the view again. Its old rows stay until the new ones come. */
  refresh(): void {
    this.#age++;
    this.#scroll.restart();
    this.#queue.clear();
    this.#retryView();
  }

  destroy(): void {
    this.#unsubscribe?.();
    this.#view = { blocks: [] };
    this.#queue.clear();
    this.#blocks.clear();
  }

  #retryView(): void {
    this.#failed.clear();
    this.#loadView();
  }

  #loadView(): void {
    const loading = this.#queue.keys();
    for (const index of this.#view.blocks) {
      const held = this.#current(index);
      const isWhole = held && (!held.fields || this.#view.fields?.every((field) => held.fields?.has(field)));
      if (isWhole || loading.includes(index) || this.#failed.has(index)) continue;
      this.#queue.add(index, {
        run: (signal) => this.#fetch(index, signal),
        onDone: (tile) => this.#keep(index, tile),
        onError: (error) => this.#fail(index, error),
      });
    }
  }

  #current(index: number): Block | undefined {
    const block = this.#blocks.get(index);
    return block?.age === this.#age ? block : undefined;
  }

  async #fetch(index: number, signal: AbortSignal): Promise<Tile> {
    const description = await this.#grid.describe();
    const held = this.#current(index)?.fields;
    const fields = this.#view.fields && this.#widen(this.#view.fields, description).filter((field) => !held?.has(field));
    const start = index * this.#blockRows;
    const end = (index + 1) * this.#blockRows;
    const query = { ...this.#query, ...(fields?.length && { fields }), start, end };
    const window = await this.#scroll.load({ query: this.#query }, query, (timed) => this.#grid.query(timed, { signal }));
    return { description, fields, window };
  }

  /** Rounds the fields up to whole tiles of columns, so that scrolling sideways by one column seldom needs a request. */
  #widen(fields: string[], description: GridDescription): string[] {
    const all = this.#query.fields ?? description.fields.map((field) => field.name);
    const tileOf = (place: number) => Math.floor(place / (this.#options.tileColumns ?? 20));
    const tiles = new Set(fields.map((field) => tileOf(all.indexOf(field))));
    return [...new Set([...all.filter((_, place) => tiles.has(tileOf(place))), ...fields])];
  }

  #keep(index: number, { description, fields, window }: Tile): void {
    const rows = decodeRows(description, window.rows);
    const held = this.#current(index);
    // Tiles that were read on either side of a write may hold different rows, and must not be joined.
    const identify = (some: Row[]) => toJson(some.map((row) => [keyOf(description, row), row._version]));
    const joined = held?.fields && identify(held.rows) === identify(rows) ? held : undefined;
    this.#blocks.set(index, {
      rows: rows.map((row, place) => ({ ...joined?.rows[place], ...row })),
      fields: fields && new Set([...(joined?.fields ?? []), ...fields]),
      age: this.#age,
    });
    const endsHere = !window.hasMore && (rows.length > 0 || index === 0);
    this.rowCount = endsHere ? window.start + rows.length : window.rowCount;
    this.rowCountIsExact = endsHere || window.rowCountIsExact;
    this.#loadView();
    this.#options.onChange?.();
  }

  /** A failed block is tried again by the next `show` or `refresh`, not by its neighbours' arrival. */
  #fail(index: number, error: Error): void {
    this.#failed.add(index);
    this.#options.onError?.(error);
  }
}

export const createWindowLoader = (grid: GridClient, options: WindowLoaderOptions = {}) => new WindowLoader(grid, options);
