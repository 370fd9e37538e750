import type { Operator } from './description.js';

export type Row = Record<string, unknown>;

/** A key's value, or the values of a composite key. */
export type Key = string | number | boolean | readonly unknown[];

export type Filter =
  | { and: Filter[] }
  | { or: Filter[] }
  | { not: Filter }
  | { field: string; op: Operator; value?: unknown; ignoreCase?: boolean; ignoreAccents?: boolean }
  | { area: object }
  | { search: string }
  | { saved: string };

/** A canonical filter, its text form, a named leaf or any dialect. */
export type AnyFilter = Filter | string | object | null;

export interface Match {
  filter?: AnyFilter;
  dialect?: string;
  search?: string;
  searchFields?: string[];
  timeZone?: string;
  /** The first day of week groups, buckets and variables; Monday unless given. */
  weekStart?: 'monday' | 'sunday' | 'saturday';
  /** Allows counts, positions, totals, groups and facets that were right this recently: 0 to 3,600. Rows are always current. */
  staleSeconds?: number;
  /** Adds the names of the rows that foreign keys refer to: `_labels` in rows and groups, `label` in facets, columns in exports. */
  labels?: boolean;
}

/** The members of a request that a browser grid does not send by itself, and that the application may add. */
export interface Additions extends Match {
  fields?: string[];
  count?: 'auto' | 'exact' | 'estimated' | 'none';
}

/** The additions that only the routes of MUI and AG Grid take. */
export interface GridAdditions extends Additions {
  /** A filter on the groups, by `_count` and the aggregated columns. */
  having?: AnyFilter;
  /** The filters of aggregated columns choose groups by their aggregates, and not rows. */
  groupAggFiltering?: boolean;
  /** In a tree, gives each row a `_count` of all rows below it. That reads the whole subtree. */
  countDescendants?: boolean;
  /** AG Grid: what joins the parts of a pivot column's name. The default is the grid's own setting. */
  pivotSeparator?: string;
  /** AG Grid: a tree's filter does not keep the rows below a match. The default is the grid's own setting. */
  excludeChildrenWhenTreeDataFiltering?: boolean;
}

export interface SortItem {
  field: string;
  direction?: 'asc' | 'desc';
  nulls?: 'first' | 'last';
  absolute?: boolean;
  /** Sorts by how well the field matches this full-text query, the best first. */
  rank?: string;
  /** For a geometry: the nearest rows come first, and gain `_distance` in metres. */
  near?: [longitude: number, latitude: number];
}

export type GroupField = string | { field: string; by?: 'year' | 'quarter' | 'month' | 'week' | 'day' | 'hour' };

export interface Aggregate {
  field: string;
  fn: 'sum' | 'avg' | 'min' | 'max' | 'count' | 'countDistinct' | 'median' | 'countTrue' | 'countFalse' | 'first' | 'last';
  as?: string;
}

/** A query without its window. */
export interface Listing extends Additions {
  sort?: SortItem[];
  groupBy?: GroupField[];
  groupKeys?: unknown[];
  aggregates?: Aggregate[];
  /** A filter on the groups, by `_count` and the aggregates' names. */
  having?: AnyFilter;
  pivotBy?: GroupField[];
  parent?: string | number | null;
}

export interface Query extends Listing {
  start?: number;
  end?: number;
  limit?: number;
  page?: number;
  pageSize?: number;
  after?: string;
  before?: string;
}

export interface RowWindow {
  rows: Row[];
  start: number;
  rowCount: number | null;
  rowCountIsExact: boolean;
  hasMore: boolean;
  next: string | null;
  previous: string | null;
  totals?: Row;
  pivotFields?: string[];
  pivotColumns?: { field: string; keys: unknown[]; aggregate: string }[];
}

export interface Explanation {
  sent: unknown;
  dialect: string | null;
  filter: Filter | null;
  text: string;
  dropped: { path: string; reason: string }[];
  strategy?: string;
  sql?: string;
  parameters?: { type: string; value: string }[];
  plan?: object;
  advice?: { sql: string; reason: string }[];
  /** The cached values that the query would use, such as `count` or `positions`. */
  reused?: Record<string, 'exact' | 'stale'>;
  /** Recommends a change log, where one would help. */
  trackAdvice?: string | null;
}

export interface FacetQuery extends Match {
  facets: (string | { field: string; search?: string; limit?: number; buckets?: number })[];
}

export interface Facet {
  values: { value: unknown; count: number; label?: string }[];
  hasMore: boolean;
  min?: number | string | null;
  max?: number | string | null;
  buckets?: { from: number | string; to: number | string; count: number; filter: Filter }[];
}

/** A filter and a sort: which rows a grid shows, and in which order. */
export interface View extends Match {
  sort?: SortItem[];
  /** MUI's or AG Grid's filter model, which rows must match as well as `filter`. */
  filterModel?: object | null;
  /** The columns that MUI's quick filter searches. */
  visibleFields?: string[];
}

export interface ExportQuery extends View, Pick<Query, 'groupBy' | 'aggregates' | 'having'> {
  /** For CSV. */
  delimiter?: ',' | ';' | 'tab';
  format?: 'csv' | 'xlsx' | 'geojson' | 'ndjson';
  fields?: string[];
  keys?: Key[];
  exceptKeys?: Key[];
}

export interface MuiPivotColumn {
  key: string;
  group: string;
  children?: MuiPivotColumn[];
}

export interface MuiReply {
  rows: Row[];
  rowCount?: number;
  estimatedRowCount?: number;
  pageInfo?: { hasNextPage?: boolean };
  aggregateRow?: Row;
  pivotColumns?: MuiPivotColumn[];
}

export interface AgGridReply {
  rowData: Row[];
  rowCount: number;
  estimatedRowCount?: number;
  grandTotalData?: Row;
  pivotResultFields?: string[];
}

export interface TanStackReply {
  rows: Row[];
  rowCount: number;
}

export interface DataTablesReply {
  draw: number;
  recordsTotal: number;
  recordsFiltered: number;
  /** Arrays where the request's columns use indexes. */
  data: (Row | unknown[])[];
}

export interface PrimeReply {
  value: Row[];
  totalRecords: number;
}

export interface FlutterArtistPage {
  pagination: { currentPage: number; pageSize: number; totalItems: number; totalPages: number };
  items: Row[];
}

export interface CallOptions {
  signal?: AbortSignal;
}
