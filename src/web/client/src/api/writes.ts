import type { AnyFilter, CallOptions, Key, Row } from './queries.js';

export interface WriteOptions extends CallOptions {
  /** Checks the write and stores nothing. */
  dryRun?: boolean;
  /** The zone of times that are sent as text without an offset. The default is UTC. */
  timeZone?: string;
}

export interface Change {
  action: 'insert' | 'update' | 'delete';
  key?: Key;
  values?: Row;
  version?: string;
}

export interface MuiUpdate {
  rowId: string | number;
  updatedRow: Row;
  previousRow: Row;
}

export interface FilterDraft {
  name: string;
  filter: AnyFilter;
  shared?: boolean;
}

export interface SavedFilter {
  id: string;
  name: string;
  /** Absent where it no longer fits the grid and may not be shown. */
  filter?: AnyFilter;
  shared: boolean;
  mine: boolean;
  createdAt: string;
  updatedAt: string;
  problem?: string;
}
