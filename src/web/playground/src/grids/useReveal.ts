import type { Key } from '@gridapi/client';
import { useEffect, useState } from 'react';
import { announceFailure } from '../state/activity';
import { show, useView } from '../state/view';

type Reveal = (key: Key, isFromLink: boolean) => Promise<void>;

let revealInGrid: Reveal | undefined;

/** Selects a row, and has the grid on the screen scroll to it. */
export function revealRow(key: Key): void {
  show({ row: key });
  revealInGrid?.(key, false).catch(announceFailure);
}

/** Tells `revealRow` how this grid scrolls to a row. Once it has rows, it scrolls to the one that it was opened with. */
export function useReveal(hasRows: boolean, reveal: Reveal): void {
  useEffect(() => {
    revealInGrid = reveal;
    return () => void (revealInGrid = undefined);
  });

  const [linked] = useState(() => useView.getState().row);
  useEffect(() => {
    if (hasRows && linked !== null) revealInGrid?.(linked, true).catch(announceFailure);
  }, [hasRows, linked]);
}
