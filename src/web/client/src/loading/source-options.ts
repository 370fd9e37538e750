import type { GridClient } from '../api/grid-client.js';
import type { Additions } from '../api/queries.js';

export interface SourceOptions {
  /** Added to each request: a filter, a search, fields. A function is read each time. */
  query?: Additions | (() => Additions);
  /** While new ranges are asked for more often than this, none is loaded. The default is 150. */
  settleMilliseconds?: number;
  /** Hears of each failure, but not of what was cancelled. */
  onError?: (error: Error) => void;
}

export const additionsOf = ({ query }: SourceOptions): Additions => (typeof query === 'function' ? query() : (query ?? {}));

const gatherMilliseconds = 250;

/**
 * Calls `refresh` once for each burst of events, until the returned function is called. It lets the queue's loads finish first, or a
 * stream of changes would cancel every one of them.
 */
export function refreshOnEvents(grid: GridClient, queue: { isBusy: boolean }, refresh: () => void, onError?: SourceOptions['onError']) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      if (queue.isBusy) schedule();
      else refresh();
    }, gatherMilliseconds);
  };
  const unsubscribe = grid.subscribe(schedule, onError);
  return () => {
    clearTimeout(timer);
    unsubscribe();
  };
}
