import type { GridClient } from '@gridapi/client';
import { useEffect, useState } from 'react';
import { useActivity } from '../state/activity';
import { refreshRows, replies } from './connection';

const gatherMilliseconds = 500;

const isLoading = () => useActivity.getState().pendingWindows > 0 || replies.isFetching({ queryKey: ['rows'] }) > 0;

/** Refreshes once for each burst of the grid's events. Gives the server's reason where it refuses to send them. */
export function useChanges(grid: GridClient): Error | undefined {
  const [refusal, setRefusal] = useState<Error>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function schedule(): void {
      timer ??= setTimeout(() => {
        timer = undefined;
        // A refresh cancels what is loading, so under a stream of writes a slow request would never end.
        if (isLoading()) schedule();
        else refreshRows();
      }, gatherMilliseconds);
    }

    const unsubscribe = grid.subscribe(schedule, setRefusal);
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [grid]);
  return refusal;
}
