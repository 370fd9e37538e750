import type { GridClient } from '@gridapi/client';
import { useEffect, useState } from 'react';
import { refreshRows } from './connection';

const gatherMilliseconds = 500;

/** Refreshes once for each burst of the grid's events. Gives the server's reason where it refuses to send them. */
export function useChanges(grid: GridClient): Error | undefined {
  const [refusal, setRefusal] = useState<Error>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const unsubscribe = grid.subscribe(() => {
      timer ??= setTimeout(() => {
        timer = undefined;
        refreshRows();
      }, gatherMilliseconds);
    }, setRefusal);
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [grid]);
  return refusal;
}
