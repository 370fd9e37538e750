import type { ExportQuery, Match, Row } from './queries.js';
import type { WriteOptions } from './writes.js';

/** Matching rows, or some of them by key. */
export type RowSelection = Match & Pick<ExportQuery, 'keys' | 'exceptKeys' | 'filterModel' | 'visibleFields'>;

export type BulkAction = { action: 'update'; values: Row } | { action: 'delete'; values?: undefined };

export type BulkEdit = RowSelection & BulkAction & {
  /** How many rows the user was shown. Another number is a conflict, and only a dry run may leave it out. */
  expect?: number;
  /** Must be true where no condition narrows the rows. */
  all?: boolean;
};

const mediaTypes = {
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  geojson: 'application/geo+json',
  ndjson: 'application/x-ndjson',
};

type ImportFormat = keyof typeof mediaTypes;

const otherExtensions = new Map<string, ImportFormat>([['tsv', 'csv'], ['txt', 'csv'], ['json', 'geojson'], ['jsonl', 'ndjson']]);

export interface ImportOptions extends Pick<WriteOptions, 'dryRun' | 'signal'> {
  mode?: 'insert' | 'upsert';
  /** The default follows from a file's name, or else from its type. */
  format?: ImportFormat;
  /** How the file writes numbers and dates, such as `de-DE`. */
  locale?: string;
  /** The default is the client's, as for an export. */
  timeZone?: string;
  /** The field that takes the geometry of GeoJSON features. */
  field?: string;
  /** Called with the share of the file that has been sent, up to 1. The file then goes by XMLHttpRequest, not the client's `fetch`. */
  onProgress?: (share: number) => void;
}

export interface ImportResult {
  inserted: number;
  updated: number;
  unchanged: number;
  /** The parts of the file that were skipped, and what was assumed about it. */
  warnings?: string[];
}

/** A browser gives most of these files no type, so their names come first. */
export function mediaTypeOf(file: Blob & { name?: string }, format?: ImportFormat): string {
  const extension = file.name?.split('.').pop()?.toLowerCase() ?? '';
  const known = format ?? (Object.hasOwn(mediaTypes, extension) ? extension as ImportFormat : otherExtensions.get(extension));
  return known ? mediaTypes[known] : file.type || 'application/octet-stream';
}
