import { useEffect, useRef } from 'react';
import { useActivity } from '../state/activity';

/** Waits while a cell is open: a refresh would give its row the newer version, and the edit would overwrite a change unseen. */
export function useRefresh(isEditing: boolean, refresh: () => void): void {
  const revision = useActivity((activity) => activity.revision);
  const shown = useRef(revision);
  useEffect(() => {
    if (isEditing || shown.current === revision) return;
    shown.current = revision;
    refresh();
  });
}
