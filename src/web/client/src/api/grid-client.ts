import { encodeRow, keepUntouched } from '../cells/rows.js';
import { EventFeed, type GridEvent } from '../http/events.js';
import { toJson, type Transport } from '../http/transport.js';
import { mediaTypeOf, type BulkEdit, type ImportOptions, type ImportResult } from './bulk.js';
import type { GridDescription } from './description.js';
import type { BoundingBox, ExtentQuery, TileAddress, TileQuery } from './maps.js';
import type {
  AgGridReply, CallOptions, DataTablesReply, Explanation, ExportQuery, Facet, FacetQuery, FlutterArtistPage, Key, MuiReply, PrimeReply,
  Query, Row, RowWindow, TanStackReply, View,
} from './queries.js';
import type { Change, FilterDraft, MuiUpdate, SavedFilter, WriteOptions } from './writes.js';

/** The same `Match` may be passed to every call, so `labels` is removed for the routes that return no cells, which reject it. */
const withoutLabels = <T extends object>(match: T): T => ({ ...match, labels: undefined });

/** One grid's routes. Replies are the server's JSON; `decodeRows` turns their dates into `Date`s. */
export class GridClient {
  readonly name: string;
  readonly #transport: Transport;
  readonly #path: string;
  readonly #feed: EventFeed;
  #description?: Promise<GridDescription>;

  constructor(transport: Transport, name: string) {
    this.name = name;
    this.#transport = transport;
    this.#path = `/api/v1/grids/${encodeURIComponent(name)}`;
    this.#feed = new EventFeed(transport, `${this.#path}/events`, name);
  }

  /** Counts this grid's events and the client's writes. While it stays the same, the client knows of no change. */
  get changeCount(): number {
    return this.#feed.eventCount + this.#transport.writeCount;
  }

  /** The grid's description. It is fetched once and cached, unless that fails. */
  describe(): Promise<GridDescription> {
    return (this.#description ??= this.#get<GridDescription>('').catch((error: unknown) => {
      this.#description = undefined;
      throw error;
    }));
  }

  query(query: Query = {}, options?: CallOptions): Promise<RowWindow> {
    return this.#ask('/query', query, options);
  }

  row(key: Key, options?: CallOptions): Promise<Row> {
    this.#feed.noteRead();
    return this.#get(rowPath(key), options);
  }

  /** The row's position among those that match, from 0, or null if it is not one of them. */
  async locate(key: Key, view: View = {}, options?: CallOptions): Promise<number | null> {
    return (await this.#ask<{ index: number | null }>('/locate', { ...withoutLabels(view), key }, options)).index;
  }

  explain(query: Query = {}, options?: CallOptions): Promise<Explanation> {
    return this.#ask('/explain', query, options);
  }

  async facets(query: FacetQuery, options?: CallOptions): Promise<Record<string, Facet>> {
    return (await this.#ask<{ facets: Record<string, Facet> }>('/facets', query, options)).facets;
  }

  /** A Mapbox Vector Tile of the matching rows. It has no bytes where it is empty. */
  async tile({ z, x, y }: TileAddress, query: TileQuery = {}, options?: CallOptions): Promise<ArrayBuffer> {
    this.#feed.noteRead();
    const path = `${this.#path}/tiles/${z}/${x}/${y}`;
    const body = this.#zoned(withoutLabels(query));
    const parameters = toParameters(body);
    // A browser revalidates what it got by GET, and so does not download an unchanged tile again.
    const call = parameters.length <= maxParameterLength ? { path: `${path}?${parameters}` } : { method: 'POST', path, body };
    return (await this.#transport.open({ ...call, signal: options?.signal })).arrayBuffer();
  }

  /** The box around the matching rows, or null where none has a geometry. */
  async extent(query: ExtentQuery = {}, options?: CallOptions): Promise<BoundingBox | null> {
    return (await this.#ask<{ bbox: BoundingBox | null }>('/extent', withoutLabels(query), options)).bbox;
  }

  /** The file is the response's body: stream it, or call `blob()`. */
  export(query: ExportQuery = {}, options?: CallOptions): Promise<Response> {
    return this.#transport.open({ method: 'POST', path: `${this.#path}/export`, body: this.#zoned(query), signal: options?.signal });
  }

  /** Exports, and has the browser save the file under the grid's name. */
  async download(query: ExportQuery = {}, options?: CallOptions): Promise<void> {
    const href = URL.createObjectURL(await (await this.export(query, options)).blob());
    Object.assign(document.createElement('a'), { href, download: `${this.name}.${query.format ?? 'csv'}` }).click();
    // The browser reads the file some time after the click.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  mui(request: object, options?: CallOptions): Promise<MuiReply> {
    return this.#ask('/mui', request, options);
  }

  agGrid(request: object, options?: CallOptions): Promise<AgGridReply> {
    return this.#ask('/ag-grid', request, options);
  }

  tanStack(request: object, options?: CallOptions): Promise<TanStackReply> {
    return this.#ask('/tanstack', request, options);
  }

  dataTables(request: object, options?: CallOptions): Promise<DataTablesReply> {
    return this.#ask('/datatables', request, options);
  }

  prime(request: object, options?: CallOptions): Promise<PrimeReply> {
    return this.#ask('/prime', request, options);
  }

  flutterArtist(parameters: Record<string, string>, options?: CallOptions): Promise<FlutterArtistPage> {
    this.#feed.noteRead();
    return this.#get(`/flutter-artist?${new URLSearchParams(this.#zoned(parameters)).toString()}`, options);
  }

  async insert(values: Row, options?: WriteOptions): Promise<Row> {
    return this.#write('POST', '/rows', encodeRow(await this.describe(), values), options);
  }

  /** With `_version` among the values, a row that has changed since is a conflict. */
  async update(key: Key, values: Row, options?: WriteOptions): Promise<Row> {
    return this.#write('PATCH', rowPath(key), encodeRow(await this.describe(), values), options);
  }

  async delete(key: Key, options: WriteOptions & { version?: string } = {}): Promise<void> {
    const { version } = options;
    await this.#write('DELETE', rowPath(key), undefined, options, version === undefined ? {} : { 'If-Match': `"${version}"` });
  }

  /** Applies all or none, and gives the stored rows in order, null for a delete. */
  async changes(changes: Change[], options?: WriteOptions): Promise<(Row | null)[]> {
    const description = await this.describe();
    const encoded = changes.map((change) => ({ ...change, values: change.values && encodeRow(description, change.values) }));
    return (await this.#write<{ rows: (Row | null)[] }>('POST', '/changes', { changes: encoded }, options)).rows;
  }

  /** Updates or deletes every matching row, all or none, and gives their number. */
  async bulk(edit: BulkEdit, options?: WriteOptions): Promise<number> {
    const values = edit.values && encodeRow(await this.describe(), edit.values);
    const body = this.#zoned({ ...withoutLabels(edit), values, timeZone: edit.timeZone ?? options?.timeZone });
    return (await this.#write<{ count: number }>('POST', '/bulk', body, options)).count;
  }

  /** Stores the rows of a CSV, XLSX, GeoJSON or NDJSON file, all or none. */
  import(file: Blob, { format, onProgress, signal, ...options }: ImportOptions = {}): Promise<ImportResult> {
    const given = Object.entries(this.#zoned(options)).filter(([, value]) => value).map(([name, value]) => [name, String(value)]);
    const path = `${this.#path}/import?${new URLSearchParams(given).toString()}`;
    const headers = { 'Content-Type': mediaTypeOf(file, format) };
    return this.#transport.write({ method: 'POST', path, file, headers, onProgress, signal });
  }

  /** Saves the parameters of MUI's `updateRow`. Returns the stored row, or nothing where the row was deleted. */
  async muiUpdate({ rowId, updatedRow, previousRow }: MuiUpdate, options?: WriteOptions): Promise<Row | undefined> {
    const description = await this.describe();
    const updated = encodeRow(description, keepUntouched(updatedRow, previousRow));
    return this.#write('POST', '/mui/update', { rowId, updatedRow: updated, previousRow: encodeRow(description, previousRow) }, options);
  }

  async savedFilters(options?: CallOptions): Promise<SavedFilter[]> {
    const filters: SavedFilter[] = [];
    for (;;) {
      const path = filters.length === 0 ? '/filters' : `/filters?start=${filters.length}`;
      const page = await this.#get<{ filters: SavedFilter[]; hasMore?: boolean }>(path, options);
      filters.push(...page.filters);
      if (!page.hasMore || page.filters.length === 0) return filters;
    }
  }

  savedFilter(id: string, options?: CallOptions): Promise<SavedFilter> {
    return this.#get(filterPath(id), options);
  }

  /** Saves a new filter or, with an `id`, replaces that one. */
  saveFilter({ id, name, filter, shared }: FilterDraft & { id?: string }, options?: WriteOptions): Promise<SavedFilter> {
    const body = { name, filter, shared };
    return id === undefined ? this.#write('POST', '/filters', body, options) : this.#write('PUT', filterPath(id), body, options);
  }

  async deleteFilter(id: string, options?: WriteOptions): Promise<void> {
    await this.#write('DELETE', filterPath(id), undefined, options);
  }

  /** Listens until the returned function is called. `onError` is called if the server rejects the stream, which then does not reconnect. */
  subscribe(onEvent: (event: GridEvent) => void, onError?: (error: Error) => void): () => void {
    return this.#feed.subscribe({ onEvent, onError });
  }

  #zoned<T extends object>(request: T): T & { timeZone: string } {
    return { ...request, timeZone: (request as Query).timeZone ?? this.#transport.timeZone };
  }

  #get<T>(path: string, options?: CallOptions): Promise<T> {
    return this.#transport.read({ path: this.#path + path, signal: options?.signal });
  }

  #ask<T>(path: string, request: object, options?: CallOptions): Promise<T> {
    this.#feed.noteRead();
    return this.#transport.read({ method: 'POST', path: this.#path + path, body: this.#zoned(request), signal: options?.signal });
  }

  #write<T>(method: string, path: string, body: unknown, { dryRun, timeZone, signal }: WriteOptions = {}, headers = {}): Promise<T> {
    const parameters = new URLSearchParams({ ...(dryRun && { dryRun: 'true' }), ...(timeZone && { timeZone }) }).toString();
    return this.#transport.write({ method, path: this.#path + path + (parameters && `?${parameters}`), body, headers, signal });
  }
}

// Servers and proxies take URLs of at least this length.
const maxParameterLength = 1800;

function toParameters(request: object): string {
  const given = Object.entries(request).filter(([, value]) => value != null);
  return new URLSearchParams(given.map(([name, value]) => [name, typeof value === 'string' ? value : toJson(value)])).toString();
}

const rowPath = (key: Key) => `/rows/${segment(typeof key === 'object' ? toJson(key) : String(key))}`;

const filterPath = (id: string) => `/filters/${segment(id)}`;

function segment(text: string): string {
  // A URL parser would resolve these, and so reach another route.
  if (/^\.{0,2}$/.test(text)) throw new RangeError(`A URL cannot hold the key '${text}'. Use a filter on the key, or changes().`);
  return encodeURIComponent(text);
}
