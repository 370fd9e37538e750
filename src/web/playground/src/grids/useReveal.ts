import type { Key } from '@gridapi/client';
import { useEffect } from 'react';
import { announceFailure } from '../state/activity';
import { show } from '../state/view';

type Reveal = (key: Key) => Promise<void>;

let revealInGrid: Reveal | undefined;

/** Selects a row, and has the grid on the screen scroll to it. */
export function revealRow(key: Key): void {
  show({ row: key });
  revealInGrid?.(key).catch(announceFailure);
}

/** Tells `revealRow` how this grid scrolls to a row. */
export function useReveal(reveal: Reveal): void {
  useEffect(() => {
    revealInGrid = reveal;
    return () => void (revealInGrid = undefined);
  });
}
