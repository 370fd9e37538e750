import type { GridClient } from '../api/grid-client.js';
import type { ExportQuery, GridAdditions, Match } from '../api/queries.js';

export interface SourceOptions {
  /** Added to each request: a filter, a search, fields. A function is read each time. */
  query?: GridAdditions | (() => GridAdditions);
  /** While new ranges are asked for more often than this, none is loaded. The default is 150. */
  settleMilliseconds?: number;
  /** Called for each failure, but not for a cancelled request. */
  onError?: (error: Error) => void;
}

export const additionsOf = ({ query }: SourceOptions): GridAdditions => (typeof query === 'function' ? query() : (query ?? {}));

/** The members of `query` that select rows, for the routes that take no others. */
export function matchOf(options: SourceOptions): Match {
  const { filter, dialect, search, searchFields, timeZone, weekStart } = additionsOf(options);
  return { filter, dialect, search, searchFields, timeZone, weekStart };
}

/** The `format`, and whatever else should replace the grid's own, such as `fields`. */
export interface GridExportOptions extends ExportQuery {
  /** False exports all matching rows even where some are selected. */
  onlySelected?: boolean;
}

export const wholeGroupError = () =>
  new Error('The selection has a whole group, which an export or a bulk edit cannot take. '
    + 'Filter by that group instead, or select its rows.');

/**
 * Refuses to take rows from a grouped grid that filters its groups. No filter on rows says the same, so an export or a bulk edit would
 * also reach rows that the user does not see.
 */
export function requireRowFilters(options: SourceOptions, hasFilterOnAggregate: boolean): void {
  const { having, groupAggFiltering } = additionsOf(options);
  if (having || (groupAggFiltering && hasFilterOnAggregate)) {
    throw new Error('The groups are filtered by their aggregates, which an export or a bulk edit of rows cannot take. Remove that filter.');
  }
}

export const notFlatError = () => new Error('Only a grid without groups or a tree can scroll to a row. Ungroup it, or filter by the key.');

const gatherMilliseconds = 250;

/** Runs `refresh` once for each burst of calls. It lets the queue's loads finish first, or a stream of changes would cancel them all. */
export function refreshScheduler(queue: { isBusy: boolean }, refresh: () => void) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      if (queue.isBusy) schedule();
      else refresh();
    }, gatherMilliseconds);
  };
  const cancel = () => {
    clearTimeout(timer);
    timer = undefined;
  };
  return { schedule, cancel };
}

/** Calls `refresh` after the server's events, until the returned function is called. */
export function refreshOnEvents(grid: GridClient, queue: { isBusy: boolean }, refresh: () => void, onError?: SourceOptions['onError']) {
  const { schedule, cancel } = refreshScheduler(queue, refresh);
  const unsubscribe = grid.subscribe(schedule, onError);
  return () => {
    cancel();
    unsubscribe();
  };
}
